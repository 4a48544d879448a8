"""pyOpenVBA's model of Excel, running the VBA of a built add-in, with the few members that it lacks."""

import functools
import time
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Workbook
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    Interpreter,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
    _runtime,
    member,
    method,
    setter,
)

from pmxl.functions import CellError
from tests.hosts.excel.com import Dlls

# From Microsoft's table of cell error values.
ERRORS = dict(zip((2000, 2007, 2015, 2023, 2029, 2036, 2042), CellError, strict=True))
SKIPPED = MISSING
YES, NO = VBAInt(6, "Long"), VBAInt(7, "Long")
AWKWARD_NAME = "-pump [1] & motor %PATH% $(x) 'Zoë' 泵"

# Each test gets a new Excel, and parsing the same VBA again would take half of its time.
_runtime.parse_module = functools.cache(_runtime.parse_module)


class Button(VBAObject):
    vba_type_name = "IRibbonControl"

    @member
    def Tag(self):
        return "interval-study"


class Books(Workbooks):
    vba_type_name = "Workbooks"

    @method
    def Open(self, Filename):
        """The model takes many seconds to load a template, and tests need only know that it was asked to."""
        self.application.opened.append(Filename)


class Host(Application):
    vba_type_name = "Application"
    caller = VBAErrorValue(2023)
    chosen_file = file_to_open = False
    has_visible_workbook = True
    refuses_hidden_addin = False

    def __init__(self):
        super().__init__()
        self.described, self.suggested_files = {}, []
        self.numbers, self.timers, self.opened = [], [], []

    @member
    def Caller(self):
        return self.caller

    @method
    def MacroOptions(self, Macro, Description, Category, ArgumentDescriptions):
        if not self.has_visible_workbook or (self.refuses_hidden_addin and self._this_workbook.IsAddin()):
            raise VBARuntimeError(1004, "Cannot edit a macro on a hidden workbook.")
        self.described[Macro] = (Description, Category, list(ArgumentDescriptions.items))

    @method
    def GetSaveAsFilename(self, InitialFilename, FileFilter, FilterIndex, Title):
        self.suggested_files.append(InitialFilename)
        return self.chosen_file

    @method
    def GetOpenFilename(self, FileFilter, FilterIndex, Title):
        return self.file_to_open

    @method
    def InputBox(self, Prompt, Title, Type):
        return self.numbers.pop(0)

    @method
    def OnTime(self, EarliestTime, Procedure):
        self.timers.append(Procedure.removeprefix("'pmxl.xlam'!"))


class Book(Workbook):
    vba_type_name = "Workbook"
    links = ()
    is_leaving_protected_view = False
    is_shown = False

    @member
    def IsAddin(self):
        return self.name.endswith(".xlam") and not self.is_shown

    @setter("IsAddin")
    def set_is_addin(self, value):
        self.is_shown = not value

    @member
    def FileFormat(self):
        return VBAInt(51, "Long")  # .xlsx

    @method
    def LinkSources(self, Type):
        if self.is_leaving_protected_view:
            raise VBARuntimeError(1004, "Method failed")
        return VBAArray([(1, len(self.links))], items=list(self.links)) if self.links else EMPTY

    @method
    def ChangeLink(self, Name, NewName, Type):
        self.links = [NewName if link == Name else link for link in self.links]

    @method
    def SaveCopyAs(self, Filename):
        save_workbook(self, Path(Filename))


class Bridge(ExcelBridge):
    def __init__(self, application, dlls):
        super().__init__(application)
        self.dlls = dlls

    def global_object(self, name):
        return self.dlls if name == "dlls" else super().global_object(name)


@functools.cache
def _modules_in(addin):
    """The VBA of a built add-in, but for that of its sheet, which is empty."""
    with ExcelFile(addin) as file:
        return {name: text for name, text in file.vba_modules().items() if not name.startswith("Sheet")}


class Excel(ExcelApplication):
    """The add-in is loaded, and an empty workbook is active."""

    def __init__(self, addin, dlls):
        self.dlls, self.application = dlls, Host()
        self.interpreter = self.application.interpreter = Interpreter(Bridge(self.application, dlls))
        # An empty workbook stands in for the add-in's sheet, which has no code and is slow to load.
        self.addin = self.application._this_workbook = self.add_workbook()
        self.addin.__class__, self.addin.name, self.addin.path = Book, addin.name, str(addin.parent)
        for name, source in _modules_in(addin).items():
            # The interpreter has no application events, so tests raise them with raise_event.
            kind = "document" if "VB_Base" in source else "standard"
            self.add_module(source.replace("WithEvents ", ""), name=name, kind=kind)
        for module in self.interpreter.modules.values():
            module.parsed.declares.clear()
        self.add_module(Dlls.STUBS, name="Stubs")
        self.add_workbook().__class__ = Book
        self.application.vba_get("Workbooks").__class__ = Books

    def open_book(self, path):
        book = Workbooks.Open(self.application.vba_get("Workbooks"), str(path))
        book.__class__ = Book
        return book

    def range(self, address, sheet=1):
        return self.sheet(sheet).sheet.vba_get("Range", [address])

    def fill(self, column, cells, sheet=1):
        for row, cell in enumerate(cells, 1):
            if cell is not None:
                self.sheet(sheet).set_value(f"{column}{row}", as_variant(cell))

    def formula(self, name, *arguments):
        """What a cell would show: a value, or rows."""
        return as_cells(self.interpreter.run(name, [as_variant(argument) for argument in arguments]))

    def press(self, callback, chosen_file=False):
        """What the user is told before Excel is free again."""
        self.application.chosen_file = chosen_file and str(chosen_file)
        self.dialogs.clear()
        self.run(callback, Button())
        return [prompt for _, prompt, _, _ in self.dialogs]

    def wait(self):
        """Let Excel's timer run until nothing more is due, and give what the user is told meanwhile."""
        self.dialogs.clear()
        while self.application.timers:
            time.sleep(0.03)
            self.run(self.application.timers.pop())
        return [prompt for _, prompt, _, _ in self.dialogs]

    def raise_event(self, name, *arguments):
        document = self.addin.vba_document
        procedure = document.module.procedure(name.lower())
        self.interpreter.initialise()
        self.interpreter.call(procedure, document.module, list(arguments), {}, me=document)


def as_variant(cell):
    """As Excel hands a value to a function: a constant of one row has one dimension."""
    if isinstance(cell, list) and len(cell) == 1:
        return VBAArray([(1, len(cell[0]))], items=[as_variant(value) for value in cell[0]])
    if isinstance(cell, list):
        items = [as_variant(value) for column in zip(*cell, strict=True) for value in column]
        return VBAArray([(1, len(cell)), (1, len(cell[0]))], items=items)
    if isinstance(cell, CellError):
        return VBAErrorValue(next(number for number, error in ERRORS.items() if error is cell))
    return float(cell) if type(cell) is int else cell


def as_cells(value):
    if isinstance(value, VBAArray):
        height = 1 if value.dimensions == 1 else value.bounds[0][1] - value.bounds[0][0] + 1
        return [[as_cells(item) for item in value.items[row::height]] for row in range(height)]
    if isinstance(value, VBAErrorValue):
        return ERRORS[value.number]
    assert type(value) in (float, str, bool), value
    return value
