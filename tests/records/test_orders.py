"""What a line of shorthand says was fitted."""

import pytest

from pmxl.records.logs.text.language import Language
from pmxl.records.logs.text.orders import read_orders


def read(text, **language):
    (order,), _ = read_orders([text], Language(**language))
    return order


def named(mentions):
    return [" ".join([*sorted(mention.positions), *mention.name]) for mention in mentions]


FITTED = {
    "REPLACE 2 BUCKET TEETH": ["bucket tooth"],
    "C/O L/H slew motor": ["left slew motor"],
    "R&R LH & RH headlamps": ["left right headlamp"],
    "TR-15 - REAR TYRE CHANGEOUT": ["rear tyre"],
    "chg out alternator 24v night shift": ["alternator"],
    "battery flat, renew bay 2": ["battery"],
    "new wiper blade fitted": ["wiper blade"],
    "mech. seal leaking - replaced": ["mechanical seal"],
    "replace NDE brg on pump": ["NDE bearing"],
    "change engine oil and filter": ["filter"],
    "fit new impeller & wear ring": ["impeller", "wear ring"],
    "Pump tripping, found bearing seized. Fitted new bearing": ["bearing"],
    "replace fuel pump r/h engine": ["right fuel pump"],
    "replace seal servo pump": ["seal"],
    "replace No.2 injector": ["#2 injector"],
    "rplace altenator": ["alternator"],
    "replace grease line": ["grease line"],
    "C/O check valve": ["check-valve"],
    "not working replace pump": ["pump"],
    "replaced belt, bearing not replaced": ["belt"],
    "Replaced seal, alignment not required": ["seal"],
    "Lager getauscht": ["lager"],
}
DENIED = [
    "Inspected, not replaced",
    "pump wasn't replaced",
    "no parts replaced",
    "no new bearing fitted",
    "bearing ok, nothing replaced",
    "Did not change belt",
    "no need to replace filter",
    "belt didn't need replacing",
    "replace bearing - not required",
    "Keilriemen nicht gewechselt",
]
UNSURE = {
    "ALTERNATOR U/S": ["alternator"],
    "broken grease line on bucket": ["grease line"],
    "alternator whining": ["alternator"],
    "repair or replace starter motor": ["starter motor"],
    "check and replace belt if required": ["belt"],
    "quote to replace gearbox": ["gearbox"],
    "new pump leaking": ["pump"],
}
NOTHING = [
    "oil change",
    "top up coolant",
    "grease DE bearing",
    "clean battery terminals",
    "order new alternator",
    "",
]


@pytest.mark.parametrize("text", FITTED)
def test_an_order_that_fitted_a_part(text):
    assert named(read(text).fitted) == FITTED[text]


@pytest.mark.parametrize("text", DENIED)
def test_an_order_that_says_that_it_fitted_none(text):
    order = read(text)
    assert order.denies and not (order.fitted or order.unsure)


@pytest.mark.parametrize("text", UNSURE)
def test_an_order_that_may_have(text):
    order = read(text)
    assert (named(order.fitted), named(order.unsure)) == ([], UNSURE[text])


@pytest.mark.parametrize("text", NOTHING)
def test_other_work(text):
    order = read(text)
    assert not (order.fitted or order.unsure)


def test_a_plant_adds_its_own_words():
    words = {"fitting": ["byttet", "dead", "gave up"], "idle": ["sjekket", "warranty claim"]}
    assert named(read("pumpe byttet", **words).fitted) == ["pumpe"]
    assert named(read("dead battery", **words).fitted) == ["battery"]
    assert named(read("fan motor gave up", **words).fitted) == ["fan motor"]
    assert named(read("今天更换电池", fitting=["更换"], parts=["电池"]).fitted) == ["电池"]
    for text in ("pumpe ikke byttet, sjekket", "replace pump warranty claim", "check dead battery"):
        assert not read(text, **words).fitted


def test_a_chosen_part_may_have_figures_in_its_name():
    language = Language(parts=["comp1", "comp 12"])
    orders, _ = read_orders(["replace COMP1 on TR-15", "comp 12 changed", "replace comp 1"], language)
    found = [[mention.name for mention in order.fitted] for order in orders]
    assert found[:2] == [[language.name("comp1")], [language.name("comp 12")]]
    assert len({name for (name,) in found}) == 3
