"""What lies between VBA and Python on Windows: xlwings' DLL, and pywin32's handling of VARIANTs.

The rules come from xlwingsdll/config.cpp and pywin32's oleargs.cpp.
"""

import pickle
import re
import subprocess
from pathlib import Path

from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    NULL,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
    method,
)

CLASS_ID = "{506e67c3-0000-4000-8000-000000000001}"
FAKE_PYWIN32 = Path(__file__).with_name("fake_pywin32.py")
PARAMETER_NOT_FOUND = -2147352572
NULL_ERROR = -2146826288  # #NULL!, which is CVErr(2000)


def with_fake_pywin32(arguments):
    """The same interpreter, flags and module. Like -m, -c looks in the current folder unless told not to."""
    at = arguments.index("-m")
    script = f"import runpy, sys; runpy.run_path({str(FAKE_PYWIN32)!r})['run_module'](*sys.argv[1:])"
    return [*arguments[:at], "-c", script, *arguments[at + 1 :]]


def to_python(value):
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([i])) for i in spans[0])
        return tuple(tuple(to_python(value.get([i, j])) for j in spans[1]) for i in spans[0])
    if isinstance(value, VBAErrorValue):
        return NULL_ERROR + value.number - 2000
    assert not isinstance(value, VBAObject), "no object of Excel's may reach Python"
    if value is MISSING:
        return PARAMETER_NOT_FOUND
    return None if value is EMPTY else int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    assert not isinstance(value, tuple), "pywin32 would read a tuple as a result and ByRef arguments"
    if isinstance(value, list) and isinstance(value[0], list):
        by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
    if isinstance(value, list):
        return VBAArray([(0, len(value) - 1)], items=[to_vba(cell) for cell in value])
    return NULL if value is None else VBAInt(value, "Long") if type(value) is int else value


class Server(VBAObject):
    """A process started from a command line as CreateProcess reads it."""

    def __init__(self, command, **environment):
        words = re.findall(r'"([^"]*)"|(\S+)', command.replace("$(CLSID)", CLASS_ID))
        arguments = with_fake_pywin32([quoted or bare for quoted, bare in words])
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe, **environment)
        self.calls = []

    def invoke(self, name, *arguments):
        pickle.dump((name, arguments), self.process.stdin)
        self.process.stdin.flush()
        try:
            return pickle.load(self.process.stdout)
        except EOFError:
            return False, self.process.stderr.read().decode()

    @method
    def CallUDF(self, *arguments):
        self.calls.append([to_python(argument) for argument in arguments])
        worked, reply = self.invoke("CallUDF", *self.calls[-1])
        if not worked:
            raise VBARuntimeError(-2147467259, reply)
        return to_vba(reply)

    def close(self):
        """What the process printed."""
        return self.process.communicate(timeout=60)[1].decode()


class Dlls(VBAObject):
    """kernel32 and xlwings' DLL, which the interpreter reaches through STUBS."""

    STUBS = """
        Function StrPtr(text)
            StrPtr = text
        End Function
        Function LoadLibraryW(path)
            LoadLibraryW = Dlls.Load(path)
        End Function
        Function XLPyDLLActivateAuto(ByRef result, ByVal commandLine As String, ByVal mode As Long)
            If Dlls.Starts(commandLine) Then
                Set result = Dlls.Running(commandLine)
            Else
                result = "Python process exited"
                XLPyDLLActivateAuto = &H80004005
            End If
        End Function
    """

    def __init__(self, servers, **environment):
        self.servers, self.environment = servers, environment
        self.loaded, self.commands = [], []
        self.has_dll = self.has_python = True

    @method
    def Load(self, path):
        self.loaded.append(path)
        return VBAInt(int(self.has_dll), "Long")

    @method
    def Starts(self, command):
        self.commands.append(command)
        # Under Wine, COM goes on listing a server that has ended, and the DLL then starts no other.
        has_ended = command in self.servers and self.servers[command].process.returncode is not None
        return self.has_python and not has_ended

    @method
    def Running(self, command):
        if command not in self.servers:
            self.servers[command] = Server(command, **self.environment)
        return self.servers[command]
