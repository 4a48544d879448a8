"""The built file, as two independent readers see it."""

import re
import sys
import warnings
import zipfile
from importlib import metadata

import olefile
import pytest
import pyvbaanalysis
from lxml import etree
from pyopenvba import ExcelFile
from pyopenvba.interpreter import Interpreter
from pyvbaanalysis.lexer.keyword_table import is_reserved_identifier

from pmxl.errors import InputError, PmxlError
from pmxl.functions import CATALOGUE
from pmxl.hosts.excel import addin, wrappers
from pmxl.hosts.excel.launch import Launch


@pytest.fixture(scope="module")
def modules(built_addin):
    with warnings.catch_warnings(action="ignore"):  # oletools uses old names of pyparsing
        from oletools.olevba import VBA_Parser
    parser = VBA_Parser(str(built_addin))
    found = {name.rpartition(".")[0]: source for _, _, name, source in parser.extract_macros()}
    parser.close()
    return found


def test_static_analysis_finds_nothing(built_addin):
    found = pyvbaanalysis.analyze_workbook(built_addin)
    assert "Functions" in found
    assert {name: [each.message for each in problems] for name, problems in found.items() if problems} == {}


def test_xlwings_notice_and_declarations_are_kept_and_none_of_its_code(modules):
    version = metadata.version("xlwings")
    for text in (
        "Zoomer Analytics",
        "THIS SOFTWARE IS PROVIDED",
        f"xlwings32-{version}",
        f"xlwings64-{version}",
    ):
        assert text in modules["xlwings"]
    assert "End Function" not in modules["xlwings"] and "End Sub" not in modules["xlwings"]
    assert not re.search(r"\.conf|GetConfig|Shell|Environ|cmd\.exe", "".join(modules.values()))


def test_only_the_catalogue_is_public_so_that_another_xlwings_addin_can_stand_beside_it(modules):
    public = {
        name
        for source in modules.values()
        if "Option Private Module" not in source
        for name in re.findall(r"^(?:Public )?(?:Function|Sub|Const) (\w+)", source, re.MULTILINE)
    }
    assert public == set(CATALOGUE)


def test_each_wrapper_has_the_declared_arguments_under_names_that_vba_allows(modules):
    signatures = dict(re.findall(r"Public Function (\w+)\((.*)\) As Variant", modules["Functions"]))
    for name, function in CATALOGUE.items():
        parameters = re.findall(r"(Optional )?(\w+) As Variant", signatures[name])
        assert [(not optional, word.rstrip("_")) for optional, word in parameters] == [
            (argument.required, argument.name) for argument in function.arguments
        ]
        assert not any(is_reserved_identifier(word) for _, word in parameters)


def assert_within_vba_limits(source):
    assert source.isascii()
    assert max(map(len, source.splitlines())) <= 1023
    statements = re.split(r"(?<! _)\n", source.replace("\r\n", "\n"))
    assert max(statement.count("\n") for statement in statements) <= 24


def test_the_source_is_within_vbas_limits(modules):
    for source in modules.values():
        assert_within_vba_limits(source)
        assert "\n" not in source.replace("\r\n", "")
        # Text takes two bytes a character, and a procedure may compile to 64 KB.
        assert max(map(len, re.split(r"End (?:Sub|Function)", source))) < 16_000


@pytest.mark.parametrize(
    "text", ["", 'say "hi" _', "C:\\Zoë O'Neil & Co\\𠮷", "a\nb", "陳" * 260, "x" * 3000, "é." * 130]
)
def test_any_text_survives_as_a_literal(text):
    source = f"Function Words()\n    Words = {wrappers.literal(text)}\nEnd Function\n"
    assert_within_vba_limits(source)
    vba = Interpreter()
    vba.add_module(source, name="Module1")
    assert vba.run("Words").encode("utf-16", "surrogatepass") == text.encode("utf-16")


def test_the_ribbon_offers_each_template_and_calls_only_procedures_that_exist(built_addin, modules):
    with zipfile.ZipFile(built_addin) as package:
        (link,) = etree.fromstring(package.read("_rels/.rels")).xpath("*[@Target='customUI/customUI.xml']")
        ribbon = etree.fromstring(package.read("customUI/customUI.xml"))
        assert b"<dc:title>pmxl<" in package.read("docProps/core.xml")
    assert (link.get("Type"), ribbon.nsmap[None]) == (  # the pair that MS-CUSTOMUI gives
        "http://schemas.microsoft.com/office/2006/relationships/ui/extensibility",
        "http://schemas.microsoft.com/office/2006/01/customui",
    )
    assert ribbon.xpath("//@tag") == [path.stem for path in addin.templates()]
    ids = ribbon.xpath("//@id")
    assert len(ids) == len(set(ids))
    for callback in ribbon.xpath("//@onAction"):
        assert f"Public Sub {callback}(control As IRibbonControl)" in modules["Ribbon"]


def test_the_project_has_pmxls_name_and_only_the_library_that_it_uses(built_addin, modules):
    with ExcelFile(built_addin) as book:
        assert (book.vba_project().name, [each.name for each in book.references()]) == ("pmxl", ["Office"])
        assert b'Name="pmxl"' in olefile.OleFileIO(book.vba_project_bytes()).openstream("PROJECT").read()
    assert "myaddin" not in "".join(modules.values()).lower()


def test_no_file_name_meets_vbas_wildcards(modules):
    code = re.sub(r'"[^"\n]*"|\'.*', "", "\n".join(modules.values()))
    assert re.findall(r"\b(?:Dir|Kill|Like|FileSystemObject)\b", code) == []


def test_a_build_is_repeatable(built_addin):
    assert (
        addin.build(Launch(sys.executable, str(built_addin.with_name("Zoë Łoś")))) == built_addin.read_bytes()
    )


@pytest.mark.parametrize(
    ("python", "dll_folder"),
    [(r"C:\My Tools\env\Scripts\python.exe", r"C:\My Tools\env"), (r"D:\Python\python.exe", r"D:\Python")],
)
def test_the_dlls_of_another_computer_are_where_pip_puts_them(python, dll_folder):
    assert addin.launch_for(python) == (python, dll_folder)


def test_a_path_that_the_dll_would_rewrite_is_refused():
    with pytest.raises(InputError, match="cannot start"):
        addin.build(Launch(r"C:\$(x)\python.exe", "C:\\"))


def test_an_xlwings_that_has_changed_is_refused(monkeypatch):
    monkeypatch.setattr(addin.ExcelFile, "get_module", lambda book, name: "' BSD 3-clause\r\nSub Other()")
    with pytest.raises(PmxlError, match="has changed its add-in"):
        addin.build(addin.launch_for(None))
