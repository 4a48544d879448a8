"""What people call each kind of column."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.cell_text import plain_words


@dataclass(frozen=True)
class Header:
    """Patterns over a header's plain words. A column that fits an earlier one is preferred."""

    patterns: tuple[str, ...]
    unless: str = "(?!)"

    def rank(self, header: str) -> int | None:
        whole = plain_words(header)
        spellings = (whole, plain_words(re.sub(r"[(\[].*", "", header)))
        if self.rules_out(header):
            return None
        fits = (any(re.fullmatch(pattern, words) for words in spellings) for pattern in self.patterns)
        return next((rank for rank, fit in enumerate(fits) if fit), None)

    def rules_out(self, header: str) -> bool:
        return bool(re.search(rf"\b(?:{self.unless})\b", plain_words(header)))

    def best(self, columns: Iterable[FileColumn]) -> list[FileColumn]:
        ranked = [(rank, column) for column in columns if (rank := self.rank(column.header)) is not None]
        return [column for rank, column in ranked if rank == min(rank for rank, _ in ranked)]


def _with(words: str) -> str:
    return rf"(?:.* )?(?:{words})(?: .*)?"


_ID = "id|no|nr|number|num|code|tag|name|ref"
_USE = "hours|hrs|hr|h|days|weeks|months|years|yrs|minutes|cycles|km|kilomet(?:er|re)s|miles|mileage|starts"
_UNIT = rf"(?: (?:in )?(?:{_USE}|d|y))?"
_NOT_USE = (
    "down|downtime|repair|ttr|mttr|labou?r|man|lead|delay|cost|costs|price|signal|per|rate|speed"
    "|temp|temperature"
    "|pressure|load(?! cycles)|vibration|weight|design|rated|expected|target|warranty|remaining|mtbf|mttf"
    "|stillstand|reparatur|arret|reparation|parada|paro|reparacion|kosten|cout|coste|costo"
)

IDENTIFIER = Header(
    (rf"(?:.* )?(?:{_ID}|index|serial|sn|s n)|row|obs|observation|sample|specimen|rank|order",)
)
TIME = Header(
    (
        _with(
            r"life|lives|lifetimes?|lifespan|times?|ttf|tbf|ages?|duration|runtime|uptime|usage"
            rf"|odometer|{_USE}"
            "|lebensdauer|standzeit|laufzeit|betriebsstunden|stunden|zeit|duree|heures|temps|vida"
            "|horas|tiempo"
        )
        + "|t",
    ),
    unless=f"{_NOT_USE}|{_ID}|date|stamp|of day",
)
LOWER = Header(
    (
        _with(
            "lower|last inspect(?:ed|ion)|last (?:seen )?(?:ok|good|working)|interval (?:start|from)"
            "|start of interval"
        )
        + rf"|(?:(?:time|age) )?(?:from|left|low|lo|xl|von|desde){_UNIT}",
    ),
    unless="trunc|truncation|truncated",
)
UPPER = Header(
    (
        _with("upper|found failed|failed by|interval (?:end|to)|end of interval")
        + rf"|(?:(?:time|age) )?(?:to|right|high|hi|xr|bis|hasta){_UNIT}",
    )
)
END = Header((_with("end"),))  # an upper age only beside a lower one
ENTRY = Header(
    (
        _with(
            "entry|entered|truncation|truncated|trunc|observed from|observation start"
            "|(?:start|starting|initial) age|age at start|eintrittsalter|age (?:d |a l )?entree"
            "|edad de entrada"
        ),
    ),
    unless=f"{_ID}|date|by",
)
COUNTS = Header(
    (
        r"counts?|qty|quantity|freq|frequency|number in (?:state|group)"
        r"|pcs|anzahl|menge|stuck|stuckzahl|haufigkeit|quantite|qte|effectif|cantidad|frecuencia"
        r"|(?:number|no|num|n|count) (?:of )?(?:units|parts|items|pieces|lives|failures|failed)"
        r"|failure count",
        r"n|number|num|units|parts|items|pieces|nombre|nb|unidades",  # or an identifier
    )
)
INSTALLED = Header(
    (
        _with(
            "install|installed|installation|fitted|fitment|mounted|commissioned|commissioning|einbau"
            "|einbaudatum|eingebaut|install(?:ation)?date|pose|montage|mise en service|instalacion|montaje"
        ),
        _with("start|started|from|in service (?:date|since)")
        + "|(?:date )?in service|(?:date|meter|hours) (?:in|on)|(?:in|on) date",
    ),
    unless="by|cost",
)
REMOVED = Header(
    (
        _with(
            "removed|removal|remove|replaced|replacement|decommissioned|retired|remov(?:e|ed|al)date|ausbau"
            "|ausbaudatum|ausgebaut|depose|demontage|remplacement|retiro|retirada|desmontaje|reemplazo"
        ),
        _with("end|ended|stop|stopped|failed|failure|out|ausfalldatum|panne|defaillance|falla|fallo")
        + "|to|(?:date|meter|hours) (?:to|off)|(?:to|off) date",
    ),
    unless="by|cost|reason|cause|mode|type",
)
START_OR_END = Header((rf"(?:time )?(?:t ?)?(?:start|begin|stop|end)(?: time)?{_UNIT}",))
VAGUE_TIME = Header(  # may as well be how long the job took
    ("(?:(?:actual|work|job|total) )?(?:hours|hrs|h|time|duration|stunden|zeit|heures|duree|horas|tiempo)",)
)
LIFE = Header(
    (_with("life|lives|lifetime|age|ttf|tbf|to failure|between|since|lebensdauer|standzeit"),),
    unless="machine|asset",
)
SERIAL = Header((_with("serial|sn|s n|seriennummer|serie"),))
RUNNING_TOTAL = Header(
    (_with("cumulative|cumulated|cum|meter|hourmeter|odometer|reading|zahlerstand|compteur|horometro"),)
)
STATUS = Header(
    (
        r"(?:is |has |right |not |un)?(?:status|state|events?|fail|failed|failures?|cens|censor"
        r"|censored|censoring"
        r"|susp|suspended|suspensions?|survived|planned|preventive|corrective|outcome|delta|observed)"
        r"(?: (?:flag|indicator|status|or not))?|f (?:or )?s|(?:failed|failure) (?:or )?(?:suspended"
        r"|suspension|censored)"
        r"|(?:still )?running|in service|breakdown|ausfall|ausgefallen|zensiert|zustand"
        r"|etat|statut|panne|defaillance|censuree?|estado|falla|fallo|averia|censurado",
        _with(
            "status|state|fail|failed|failure|censored|suspended|planned|scheduled|reason|cause"
            "|result|condition|grund|ursache|motif|motivo|causa"
        )
        + "|(?:(?:work|job|order|work order|wo|maintenance|event|replacement) )?type"
        + "|worktype|(?:auftrags|meldungs)?art|nature|tipo|(?:type|tipo) de? .*",
    )
)
SUSPENSIONS = Header(
    (_with("susp|suspended|suspensions?|censored|survivors?|survived|unfailed|still running"),)
)

DATE = Header(
    (_with("date|datetime|timestamp|datum|fecha") + "|when|day",), unless="due|next|target|print|printed"
)
METER = Header(
    (
        _with(
            "meter|hourmeter|odometer|odo|reading|smu|smr|counter|mileage|betriebsstunden|zahlerstand"
            "|kilometerstand|compteur|kilometrage|horometro|odometro|kilometraje"
        )
        + rf"|(?:operating|running|run|engine|machine|flight|total) (?:{_USE})|km|miles|cycles",
        _with(f"{_USE}|time|age|runtime|usage"),
    ),
    unless=f"{_NOT_USE}|{_ID}|duration|spent|actual|estimated",
)
_ASSETS = (
    "asset|machine|equipment|equip|vehicle|truck|bus|aircraft|turbine|functional location"
    "|anlage|maschine|fahrzeug|techn(?:ischer)? platz|equipement|vehicule|equipo|maquina|vehiculo|activo"
)
_COMPONENTS = "component|comp|part|komponente|bauteil|objektteil|composant|piece(?!s)|organe|componente|pieza"
ASSET = Header(
    (
        rf"(?:{_ASSETS}) ?(?:id|no|nr|number|num|code|tag)?",
        rf"(?:(?:{_ASSETS}) name)|(?:unit|object|system|pump|engine|motor|plant|line|fleet"
        rf"|device)(?: (?:{_ID}))?|tag",
    )
)
COMPONENT = Header(
    (
        rf"(?:failed |replaced )?(?:{_COMPONENTS})s?(?: (?:name|replaced|failed))?",
        rf"(?:{_COMPONENTS}|item|spare|spare part|object part|material|assembly"
        "|baugruppe|ersatzteil|repuesto)"
        rf"(?: ?(?:{_ID}|type|description))?",
    )
)
PLACE = Header((_with("site|plant|position|pos|side|axle|wheel|werk|standort|einbauort|planta|posicion"),))
_COST = r"(?=.*\b(?:costs?|price|kosten|couts?|prix|costes?|costos?)\b)"
_PLANNED, _FAILURE = (
    "pm|planned|preventive|preventative|scheduled|geplant|vorbeugend|preventi(?:f|vo)",
    "cm|failure|corrective|(?:un|non) ?planned|breakdown"
    "|ausfall|ungeplant|correcti(?:f|vo)|panne|falla|fallo",
)
COST_PM = Header((_COST + _with(_PLANNED) + f"|(?:{_PLANNED}|cp|cpm|costpm)",), unless="un|non|not")
COST_CM = Header((_COST + _with(_FAILURE) + f"|(?:{_FAILURE}|cf|ccm|costcm|ausfallkosten)",))
INTERVAL_NOW = Header(
    (
        _with("(?:current|present|today s|todays) (?:pm )?(?:interval|tp)|interval (?:now|today)")
        + f"|interval{_UNIT}",
    )
)

_ALL = [kind for kind in list(globals().values()) if isinstance(kind, Header)]


def is_known(header: str) -> bool:
    return any(kind.rank(header) is not None for kind in _ALL)
