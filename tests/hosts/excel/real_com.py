"""On Windows, the interpreter's VBA reaches Python as Excel's does: through xlwings' DLL and real COM.

VARIANTs are built by hand, because pywin32's client drops the errors in an array.
"""

import ctypes
import itertools
from ctypes import byref, c_double, c_int16, c_int32, c_uint16, c_uint32, c_void_p, c_wchar_p

from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
    method,
)

from tests.hosts.excel.com import Dlls, to_python

VT_EMPTY, VT_I4, VT_R8, VT_BSTR, VT_ERROR, VT_BOOL, VT_VARIANT, VT_ARRAY = 0, 3, 5, 8, 10, 11, 12, 0x2000
GET_IDS_OF_NAMES, INVOKE, AS_METHOD = 5, 6, 1
IID_NULL = ctypes.create_string_buffer(16)

ole = ctypes.WinDLL("oleaut32")
ole.SysAllocString.restype = ole.SafeArrayCreate.restype = c_void_p


class Content(ctypes.Union):
    _fields_ = (("long", c_int32), ("double", c_double), ("flag", c_int16), ("pointer", c_void_p))


class Variant(ctypes.Structure):
    _anonymous_ = ("content",)
    _fields_ = (("kind", c_uint16), ("reserved", c_uint16 * 3), ("content", Content), ("record", c_void_p))


class Parameters(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint32), ("named", c_uint32))


def positions(bounds):
    """The first index runs fastest, in a SAFEARRAY and in the interpreter."""
    for reverse in itertools.product(*(range(low, high + 1) for low, high in reversed(bounds))):
        yield (c_int32 * len(bounds))(*reversed(reverse))


def to_variant(value):
    if isinstance(value, VBAArray):
        sizes = [number for low, high in value.bounds for number in (high - low + 1, low)]
        array = ole.SafeArrayCreate(VT_VARIANT, len(value.bounds), (c_int32 * len(sizes))(*sizes))
        for position in positions(value.bounds):
            ole.SafeArrayPutElement(c_void_p(array), position, byref(to_variant(value.get(list(position)))))
        return Variant(VT_ARRAY | VT_VARIANT, pointer=array)
    if value is MISSING or isinstance(value, VBAErrorValue):
        return Variant(VT_ERROR, long=to_python(value))
    if isinstance(value, str):
        return Variant(VT_BSTR, pointer=ole.SysAllocString(value))
    if isinstance(value, bool):
        return Variant(VT_BOOL, flag=-value)
    if isinstance(value, VBAInt):
        return Variant(VT_I4, long=int(value))
    return Variant(VT_EMPTY) if value is EMPTY else Variant(VT_R8, double=value)


def from_variant(variant):
    if variant.kind == VT_ARRAY | VT_VARIANT:
        array, bounds, items = c_void_p(variant.pointer), [], []
        for dimension in range(1, ole.SafeArrayGetDim(array) + 1):
            ole.SafeArrayGetLBound(array, dimension, byref(low := c_int32()))
            ole.SafeArrayGetUBound(array, dimension, byref(high := c_int32()))
            bounds.append((low.value, high.value))
        for position in positions(bounds):
            ole.SafeArrayGetElement(array, position, byref(item := Variant()))
            items.append(from_variant(item))
        return VBAArray(bounds, items=items)
    if variant.kind == VT_BSTR:
        return ctypes.wstring_at(variant.pointer) if variant.pointer else ""
    return {VT_R8: variant.double, VT_BOOL: bool(variant.flag), VT_I4: VBAInt(variant.long, "Long")}[
        variant.kind
    ]


class ComServer(VBAObject):
    """The IDispatch that the DLL hands to VBA."""

    def __init__(self):
        self.dispatch, self.calls = None, []

    def _call(self, slot, *arguments):
        table = c_void_p.from_address(self.dispatch).value
        address = (c_void_p * (slot + 1)).from_address(table)[slot]
        function = ctypes.WINFUNCTYPE(c_int32, *[c_void_p] * (len(arguments) + 1))(address)
        if status := function(self.dispatch, *arguments):
            raise VBARuntimeError(status, f"COM gave the error {status & 0xFFFFFFFF:#x}.")

    @method
    def CallUDF(self, *arguments):
        self.calls.append([to_python(argument) for argument in arguments])
        self._call(GET_IDS_OF_NAMES, IID_NULL, byref(c_wchar_p("CallUDF")), 1, 0, byref(number := c_int32()))
        values = (Variant * len(arguments))(*map(to_variant, reversed(arguments)))
        parameters, result = Parameters(ctypes.addressof(values), None, len(arguments), 0), Variant()
        self._call(INVOKE, number.value, IID_NULL, 0, AS_METHOD, byref(parameters), byref(result), None, None)
        return from_variant(result)

    def close(self):
        """The DLL ends its servers with this process."""


class RealDlls(Dlls):
    @method
    def Load(self, path):
        self.loaded.append(path)
        self.xlwings = ctypes.WinDLL(path)
        return VBAInt(int(self.has_dll), "Long")

    @method
    def Starts(self, command):
        self.commands.append(command)
        if not self.has_python:
            return False
        ctypes.windll.ole32.CoInitialize(None)
        if self.xlwings.XLPyDLLActivateAuto(byref(answer := Variant()), command.encode("mbcs"), 1):
            return False
        self.servers.setdefault(command, ComServer()).dispatch = answer.pointer
        return True
