"""What people call each kind of column, as regular expressions over the plain words of a header."""

import re
from collections.abc import Iterable
from functools import lru_cache

from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.cell_text import plain_words

_CACHED = 4096  # answers, since the search for columns asks the same of each header again and again


class Header:
    """One kind of column. Its plainest pattern comes first, and a word of `unless` rules a header out."""

    def __init__(self, *patterns: str, unless: str = "") -> None:
        self.patterns, self.unless = patterns, unless

    def fits(self, column: FileColumn) -> bool:
        return _rank(self, column.header) is not None

    def fits_plainly(self, column: FileColumn) -> bool:
        """Whether the header fits the first pattern."""
        return _rank(self, column.header) == 0

    def rules_out(self, column: FileColumn) -> bool:
        return _is_ruled_out(self, column.header)

    def best(self, columns: Iterable[FileColumn]) -> list[FileColumn]:
        """The columns that fit the earliest pattern that any fits."""
        ranked = [(rank, column) for column in columns if (rank := _rank(self, column.header)) is not None]
        best = min((rank for rank, _ in ranked), default=None)
        return [column for rank, column in ranked if rank == best]


def _is_ruled_out(kind: Header, header: str) -> bool:
    return bool(kind.unless and re.search(rf"\b(?:{kind.unless})\b", _spellings(header)[0]))


@lru_cache(_CACHED)
def _spellings(header: str) -> tuple[str, str]:
    """Its plain words, with and without what follows a bracket, which is often a unit."""
    return plain_words(header), plain_words(re.sub(r"[(\[].*", "", header))


@lru_cache(_CACHED)
def _rank(kind: Header, header: str) -> int | None:
    """The position of the first pattern that the header fits, if any does."""
    if _is_ruled_out(kind, header):
        return None
    for rank, pattern in enumerate(kind.patterns):
        if any(re.fullmatch(pattern, words) for words in _spellings(header)):
            return rank
    return None


def with_word(words: str) -> str:
    """The pattern of a header that has one of these words, alone or among others."""
    return rf"(?:.* )?(?:{words})(?: .*)?"


_ID = "id|no|nr|number|num|code|tag|name|ref"
_USE = (
    "hours|hrs|hr|h|days|weeks|months|years|yrs|minutes|(?:kilo|mega|k)?cycles|km|kilomet(?:er|re)s|miles"
    "|mileage|starts"
)
_HOW_MANY = "(?:number|no|nr|num|n|count|qty|quantity) (?:of )?"
_UNIT = rf"(?: (?:in )?(?:{_USE}|d|y))?"
_NOT_USE = (
    "down|downtime|repair|ttr|mttr|labou?r|man|lead|delay|cost|costs|price|signal|per|rate|speed"
    "|temp|temperature"
    "|pressure|load(?! cycles)|vibration|weight|design|rated|expected|target|warranty|remaining|rul|mtbf|mttf"
    "|stillstand|reparatur|arret|reparation|parada|paro|reparacion|kosten|cout|coste|costo"
)
_WHOLE_MACHINE = "machine|asset|engine|system|vehicle|equipment"

# Tables of lives, with a row for each part

IDENTIFIER = Header(rf"(?:.* )?(?:{_ID}|index|serial|sn|s n)|row|obs|observation|sample|specimen|rank|order")
TIME = Header(
    with_word(
        r"life|lives|lifetimes?|lifespan|times?|ttf|tbf|ages?|duration|runtime|uptime|usage"
        rf"|odometer|{_USE}|cycle|survival|endurance|exposure|distance|revolutions|stime|futime"
        "|lebensdauer|standzeit|laufzeit|betriebsstunden|stunden|zeit|duree|heures|temps|vida"
        "|horas|tiempo"
    )
    + "|t",
    unless=f"{_NOT_USE}|{_ID}|date|stamp|of day|probability|function|fraction",
)
LOWER = Header(
    with_word(
        "lower|(?:last|previous) inspect(?:ed|ion)|last (?:seen )?(?:ok|good|working|passed)"
        "|interval (?:start|from)|start of interval"
    )
    + rf"|(?:(?:time|age) )?(?:from|left|low|lo|xl|l|tl|von|desde){_UNIT}",
    unless="trunc|truncation|truncated",
)
UPPER = Header(
    with_word(
        "upper|found failed|failed by|first (?:seen )?(?:failed|bad)|interval (?:end|to)|end of interval"
    )
    + rf"|(?:(?:time|age) )?(?:to|right|high|hi|xr|r|tr|bis|hasta){_UNIT}"
)
END = Header(with_word("end"))  # an upper age only beside a lower one
ENTRY = Header(
    with_word(
        "entry|entered|truncation|truncated|trunc|observed from|observation start"
        "|(?:start|starting|initial) age|age at start|eintrittsalter|age (?:d |a l )?entree"
        "|edad de entrada"
    ),
    unless=f"{_ID}|date|by",
)
COUNTS = Header(
    r"counts?|qty|quantity|freq|frequency|number in (?:state|group)"
    r"|pcs|anzahl|menge|stuck|stuckzahl|haufigkeit|quantite|qte|effectif|cantidad|frecuencia"
    rf"|{_HOW_MANY}(?:units|parts|items|pieces|lives|failures|failed|events|observations|obs"
    r"|cases|specimens|samples|devices|components)|(?:failure|event|unit|part) counts?"
    r"|case weights?|multiplicity",
    r"n|number|num|units|parts|items|pieces|nombre|nb|unidades|(?:number|no) of .*",  # or an identifier
)
INSTALLED = Header(
    with_word(
        "install|installed|installation|fitted|fitment|mounted|commissioned|commissioning|einbau"
        "|einbaudatum|eingebaut|install(?:ation)?date|pose|montage|mise en service|instalacion|montaje"
    ),
    with_word("start|started|from|in service (?:date|since)")
    + "|first (?:seen|date|day)|min date|"
    + with_word("built|construction|constructed|drilled|laid|baujahr")
    + "|(?:date )?in service|(?:date|meter|hours) (?:in|on)|(?:in|on) date",
    unless="by|cost",
)
REMOVED = Header(
    with_word(
        "removed|removal|remove|replaced|replacement|decommissioned|retired|remov(?:e|ed|al)date|ausbau"
        "|ausbaudatum|ausgebaut|depose|demontage|remplacement|retiro|retirada|desmontaje|reemplazo"
    ),
    with_word("end|ended|stop|stopped|failed|failure|out|ausfalldatum|panne|defaillance|falla|fallo")
    + "|"
    + with_word("decommissioning|abandoned|closure|scrapped")
    + "|to|(?:date|meter|hours) (?:to|off)|(?:to|off) date",
    unless="by|cost|reason|cause|mode|type",
)
FAILURE_DATE = Header(
    with_word(r"fail\w*|broke\w*|breakdown|died|death|ausfall\w*|panne|defaillance|fall[ao]|averia")
)
LAST_SEEN = Header("last (?:seen|observed|date|day)(?: date| on)?|max date")  # which need be no removal
YEAR = Header(with_word("year|yr|vintage|jahr|baujahr|annee|ano"))
START_OR_END = Header(rf"(?:time )?(?:t ?)?(?:start|begin|stop|end)(?: time)?{_UNIT}|(?:time|t) ?[12]")
VAGUE_TIME = Header(  # may as well be how long the job took
    "(?:(?:actual|work|job|total) )?(?:hours|hrs|h|time|duration|stunden|zeit|heures|duree|horas|tiempo)"
)
LIFE = Header(
    with_word("life|lives|lifetime|age|ttf|tbf|to failure|between|since|lebensdauer|standzeit"),
    unless=_WHOLE_MACHINE,
)
STATED_LIFE = Header(  # not a clock, nor an age that is only a property of the part
    with_word(
        "life|lives|lifetimes?|lifespan|survival|tbf|between|since (?:last|previous)|gap|interarrival"
        "|lebensdauer|standzeit"
    ),
    with_word("ttf|(?:to|at|until) (?:failure|removal|event)|(?:failure|event) (?:time|age)"),
    unless=f"{_WHOLE_MACHINE}|cumulative|total",
)
AGE = Header(
    with_word("age"), unless="failure|removal|event|inspection|current|today"
)  # perhaps not the life
AT_INSPECTION = Header(
    with_word("inspect(?:ed|ions?)|checked|check|examined|examination|readout|found"), unless="since|interval"
)
SERIAL = Header(with_word("serial|sn|s n|seriennummer|serie"))
RUNNING_TOTAL = Header(
    with_word("cumulative|cumulated|cum|meter|hourmeter|odometer|reading|zahlerstand|compteur|horometro")
)
STATUS = Header(
    r"(?:is |has |right |not |un)?(?:status|state|events?|fail|failed|failures?|cens|censor"
    r"|cnsr|censored|censoring"
    r"|susp|suspended|suspensions?|survived|planned|preventive|corrective|outcome|delta|observed)"
    r"(?: (?:flag|indicator|status|or not))?|cens(?:or|oring)? (?:code|type)|(?:status )?f (?:or )?s"
    r"|(?:failed|failure) (?:or )?(?:suspended"
    r"|suspension|censored)"
    r"|(?:still )?running|in service|breakdown|ausfall|ausgefallen|zensiert|zustand"
    r"|etat|statut|panne|defaillance|censuree?|estado|falla|fallo|averia|censurado",
    with_word(
        "status|state|fail|failed|failure|censored|suspended|planned|scheduled|reason|cause"
        "|cens|cnsr|censor|censoring|censorship|event|outcome|disposition|fate|indicator"
        "|result|condition|grund|ursache|motif|motivo|causa"
    )
    + "|(?:(?:work|job|order|work order|wo|maintenance|event|replacement) )?type"
    + "|worktype|(?:auftrags|meldungs)?art|nature|tipo|(?:type|tipo) de? .*",
)
MODE = Header(
    r"(?:(?:failure|fail|fault|damage|defect|root) )?(?:mode|cause|mechanism)s?"
    r"(?: (?:code|id|of failure))?"
    r"|(?:failure|fault|damage|defect) ?(?:type|code|reason|kind|category)|(?:type of|reason for) failure"
    r"|defect|damage|fehlerart|ausfall(?:art|ursache)"
    r"|schadensbild|mode de defaillance|modo de fall[ao]"
)
GROUP = Header(
    with_word(
        "group|supplier|vendor|manufacturer|maker?|brand|design|operator|crew|shift|batch|lot|model"
        "|version|variant|material|alloy|grade|size|duty|application|environment|location|region"
        "|country|customer|line|area|treatment|coating|lubricant|temp|temperature|stress|load"
        "|voltage|volts|kv|pressure|speed|humidity|level|technician|fitter|colou?r"
        "|hersteller|lieferant|fournisseur|proveedor"
    )
)

# Tables that count parts at each age, or list failures beside suspensions

_FAILED = (
    "failures?|failed|fails|cracked|broken|defective|faulty|worn|dead|deaths|ausfalle|ausgefallen"
    "|defaillances|fallas"
)
_WITHDRAWN = "susp|suspended|suspensions?|(?:right )?censored|censorings?|withdrawn|withdrawals|zensiert"
_SURVIVED = (
    "survivors?|survived|surviving|unfailed|(?:not|non|no) (?:failed|failures?|cracked|broken)|uncracked"
    "|still (?:running|working|in service)|intact|run ?outs?"
)
_IN_USE = "running|working|in service|ok|good|passed"  # with a word of time, these head a life


def _count_of(words: str) -> Header:
    """A header that may count parts: with no word of time."""
    parts = r"(?:\w+s)"
    before = rf"(?:(?:cumulative|cum|total|new) )?(?:{_HOW_MANY})?(?:{parts} )?(?:found )?"
    return Header(rf"{before}(?:{words})(?: (?:{parts}|count|qty|found))?", unless=f"{_USE}|times|ages|lives")


FAILED_COUNT = _count_of(_FAILED)
WITHDRAWN_COUNT = _count_of(f"{_WITHDRAWN}|removed")
SOUND_COUNT = _count_of(f"{_SURVIVED}|{_IN_USE}")
FAILURE_TOTAL = _count_of(
    "failures?|failed|fails|breakdowns|breaks|faults|repairs|trips|ausfalle|pannes|fallas"
)
MEAN_TIME = Header(with_word("mtbf|mttf|mtbr|mean time between|failure rate"))
INSPECTED_COUNT = _count_of("inspected|tested|examined|checked|sampled|sample size|trials")
AT_RISK_COUNT = _count_of("at risk|entering|on test|at start")
TOTAL_COUNT = _count_of("n|total|population|units|parts|number|quantity|qty|count")
FAILURE_LIST = Header(
    with_word(f"{_FAILED}|ttf|ausfallzeit(?:en)?") + "|f",
    unless="not|non|left|number|no|n|count|qty|mode|cost|date",
)
SUSPENSION_LIST = Header(
    with_word(f"{_WITHDRAWN}|{_SURVIVED}") + f"|s|removed|{_IN_USE}",
    unless="left|interval|number|no|n|count|qty|date",
)
IN_USE_LIST = Header(with_word(_IN_USE))
LEFT_LIST = Header(with_word("left censored"), unless="number|no|n|count|qty")
LIST_COUNT = Header(
    with_word("number|no|n|count|counts|qty|quantity|freq|frequency|anzahl"), unless="serial|part|order|row"
)
PERIOD = Header(with_word("inspection|readout|period|interval|hour|day|week|month|year|cycle"))

# Logs of work orders

DATE = Header(
    with_word("date|datetime|timestamp|datum|fecha") + "|when|day", unless="due|next|target|print|printed"
)
METER = Header(
    with_word(
        "meter|hourmeter|odometer|odo|reading|smu|smr|counter|mileage|betriebsstunden|zahlerstand"
        "|kilometerstand|compteur|kilometrage|horometro|odometro|kilometraje"
    )
    + rf"|(?:operating|running|run|engine|machine|flight|total) (?:{_USE})|km|miles|cycles",
    with_word(f"{_USE}|time|age|runtime|usage"),
    unless=f"{_NOT_USE}|{_ID}|duration|spent|actual|estimated",
)
_ASSETS = (
    "asset|machine|equipment|equip|vehicle|truck|bus|aircraft|turbine|functional location"
    "|anlage|maschine|fahrzeug|techn(?:ischer)? platz|equipement|vehicule|equipo|maquina|vehiculo|activo"
)
_COMPONENTS = "component|comp|part|komponente|bauteil|objektteil|composant|piece(?!s)|organe|componente|pieza"
ASSET = Header(
    rf"(?:{_ASSETS}) ?(?:id|no|nr|number|num|code|tag)?",
    rf"(?:(?:{_ASSETS}) name)|(?:unit|object|system|pump|engine|motor|plant|line|fleet"
    rf"|device|sys|compressor|generator|locomotive|crane|press|robot|car|socket)(?: ?(?:{_ID}))?|tag",
)
COMPONENT = Header(
    rf"(?:failed |replaced )?(?:{_COMPONENTS})s?(?: (?:name|replaced|failed))?",
    rf"(?:{_COMPONENTS}|item|spare|spare part|object part|material|assembly"
    "|baugruppe|ersatzteil|repuesto)"
    rf"(?: ?(?:{_ID}|type|description))?",
)
PLACE = Header(with_word("site|plant|position|pos|side|axle|wheel|werk|standort|einbauort|planta|posicion"))
JOB_TYPE = Header(
    r"(?:(?:job|work|work order|wo|order|task|maintenance|activity|service|event|action|intervention) )?"
    r"(?:type|kind|category|class)|(?:type|kind) of (?:job|work|maintenance|service)|worktype"
    r"|(?:maintenance )?(?:activity|action|task|job|work|operation)(?: (?:done|performed|taken|code))?"
    r"|auftragsart|tatigkeit|massnahme"
)
KIND_OF_JOB = Header(
    with_word("type|kind|category|class|worktype|(?:auftrags|meldungs)?art|auart|nature|tipo|clase"),
    unless=f"{_ASSETS}|{_COMPONENTS}|unit|pump|motor|engine|model|material|item|failure|fault|cost|fuel",
)
OF_ASSET = Header(with_word(f"{_ASSETS}|eq|unit|tag|floc|location|fleet|rig|plant no"))
DESCRIPTION = Header(
    r"(?:(?:work|work order|wo|order|job|task|original|short) )*"
    r"(?:description|desc|(?:short ?)?text|summary|title)|work (?:done|performed|requested)"
    "|kurztext|beschreibung|libelle|designation|descripcion|texto breve",
    with_word("description|desc|text|shorttext|summary|details|problem|comments?|remarks?|notes?"),
    unless=f"{_ASSETS}|location|status|type",
)
REMARK = Header(
    with_word("remarks?|comments?|notes?|observations?|bemerkung(?:en)?|remarques?|observaciones")
)
ORDER_STATE = Header(
    "(?:(?:system|sys|user|work|work order|wo|order|job|task|completion) )?(?:status|statut|estado)"
    "|(?:work order|wo|order|job|task) (?:state|stage)|(?:system|auftrags|anwender|wo)status"
)
IS_DONE = Header(
    "(?:is |was |work |job |order )?(?:done|completed?|finished|executed|carried out)(?: flag| y n)?"
)
IS_REPLACED = Header("(?:is |was )?(?:replaced|renewed|changed)(?: flag| y n)?")
DONE_ON = Header(with_word("actual|act|actfinish|finish|finished|completed?|completion|done|closed"))
RETIRED_ON = Header(
    with_word(
        "retired|retirement|decommissioned|decommissioning|disposal|disposed|sold|scrapped"
        "|out of service|left service|stilllegung|abandoned|abandonment"
    )
)
ASSET_STATE = Header(rf"(?:{_ASSETS}|unit) (?:status|state)")

# Tables of costs

_COST = r"(?=.*\b(?:costs?|price|kosten|couts?|prix|costes?|costos?)\b)"
_PLANNED = "pm|planned|preventive|preventative|scheduled|geplant|vorbeugend|preventi(?:f|vo)"
_FAILURE = (
    "cm|failure|corrective|(?:un|non) ?planned|breakdown|ausfall|ungeplant|correcti(?:f|vo)|panne|falla|fallo"
)
COST_PM = Header(_COST + with_word(_PLANNED) + f"|(?:{_PLANNED}|cp|cpm|costpm)", unless="un|non|not")
COST_CM = Header(_COST + with_word(_FAILURE) + f"|(?:{_FAILURE}|cf|ccm|costcm|ausfallkosten)")
INTERVAL_NOW = Header(
    with_word("(?:current|present|today s|todays) (?:pm )?(?:interval|tp)|interval (?:now|today)")
    + f"|interval{_UNIT}"
)

# These would fit many a title too, so they do not help to tell which row is the header.
_LOOSE = {
    AT_INSPECTION,
    DESCRIPTION,
    DONE_ON,
    FAILURE_DATE,
    FAILURE_LIST,
    FAILURE_TOTAL,
    GROUP,
    IN_USE_LIST,
    IS_DONE,
    IS_REPLACED,
    KIND_OF_JOB,
    LIST_COUNT,
    MEAN_TIME,
    OF_ASSET,
    PERIOD,
    REMARK,
    RETIRED_ON,
    SUSPENSION_LIST,
    YEAR,
}
_EVERY_KIND_ABOVE = [value for value in list(globals().values()) if isinstance(value, Header)]


@lru_cache(_CACHED)
def is_known(header: str) -> bool:
    """Whether it is a usual header of any kind of column."""
    return any(_rank(kind, header) is not None for kind in _EVERY_KIND_ABOVE if kind not in _LOOSE)
