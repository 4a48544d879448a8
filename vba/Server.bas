Attribute VB_Name = "Server"
' The one Python process. Its command line is fixed when the add-in is built, so that no workbook,
' folder or xlwings setting has a say in what runs.
Option Explicit
Option Private Module

' The wide form, because a folder's name may not fit the system's code page.
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

#If Win64 Then
    Private Const DLL_STEM As String = "xlwings64-"
#Else
    Private Const DLL_STEM As String = "xlwings32-"
#End If

Private Const START_IF_NEEDED As Long = 1
Private Const NO_PYTHON As Long = vbObjectError + 1000
' A failed start can take two minutes, and a sheet of formulas must not wait for that in every cell.
Private Const SECONDS_BETWEEN_STARTS As Long = 20

Private dllIsLoaded As Boolean
Private hasAnswered As Boolean
Private restarts As Long
Private lastFailure As String
Private failedAt As Date

' Calls a function of pmxl.hosts.excel.udf. It passes no workbook: xlwings would load code from its sheets.
Public Function CallPython(ByVal procedureName As String, ByRef values As Variant) As Variant
    ' In brackets they go by value, which spares COM from copying them back.
    CallPython = Connection().CallUDF("pmxl.hosts.excel.udf", (procedureName), (values))
End Function

' The DLL keeps one process for each command line, and starts it again if it has died.
Private Function Connection() As Object
    Dim answer As Variant
    If lastFailure <> "" Then
        If Abs(DateDiff("s", failedAt, Now)) < SECONDS_BETWEEN_STARTS Then Err.Raise NO_PYTHON, "pmxl", lastFailure
        lastFailure = ""
    End If
    If Not dllIsLoaded Then LoadDll
    If Not Connects(answer) Then
        If Not hasAnswered Then GiveUp CStr(answer)
        ' The DLL starts nothing while COM still lists the dead process. Another command line gets a new class id.
        hasAnswered = False
        restarts = restarts + 1
        If Not Connects(answer) Then GiveUp CStr(answer)
    End If
    hasAnswered = True
    Set Connection = answer
End Function

Private Function Connects(ByRef answer As Variant) As Boolean
    Dim commandLine As String
    commandLine = ServerCommand()
    If restarts > 0 Then commandLine = commandLine & " " & restarts
    Connects = (XLPyDLLActivateAuto(answer, commandLine, START_IF_NEEDED) = 0)
End Function

' Once it is loaded by its full path, xlwings' declarations find the DLL by name and search no folder.
Private Sub LoadDll()
    Dim dllPath As String
    dllPath = DllFolder() & "\" & DLL_STEM & XLWINGS_VERSION & ".dll"
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then GiveUp "Could not load " & dllPath
    dllIsLoaded = True
End Sub

Private Sub GiveUp(ByVal cause As String)
    lastFailure = "Excel could not start pmxl. Install it again, or run ""pmxl doctor"" in a Command Prompt. " & cause
    failedAt = Now
    Err.Raise NO_PYTHON, "pmxl", lastFailure
End Sub
