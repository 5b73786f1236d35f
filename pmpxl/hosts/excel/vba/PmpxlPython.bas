' Starts Python through xlwings' DLL. The interpreter and the command are fixed when the add-in is built:
' no setting, workbook or folder is read, so nothing that a user opens can change which code runs.
Option Explicit
Option Private Module

#If Win64 Then
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef Result As Variant, ByVal Config As String, ByVal Mode As Long) As Long
    Private Const DLL_NAME As String = "xlwings64-@XLWINGS@.dll"
#Else
    Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef Result As Variant, ByVal Config As String, ByVal Mode As Long) As Long
    Private Const DLL_NAME As String = "xlwings32-@XLWINGS@.dll"
#End If
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal FileName As LongPtr) As LongPtr

Private dllLoaded As Boolean

Private Function LoadFrom(ByVal folder As String) As Boolean
    Dim fullName As String
    fullName = folder & "\" & DLL_NAME
    LoadFrom = LoadLibraryW(StrPtr(fullName)) <> 0
End Function

Private Function FolderOf(ByVal fullName As String) As String
    If InStrRev(fullName, "\") > 0 Then FolderOf = Left$(fullName, InStrRev(fullName, "\") - 1)
End Function

Public Function PmpxlServer() As Object
    Dim server As Variant, python As String
    python = PmpxlInterpreter()
    If Not dllLoaded Then dllLoaded = LoadFrom(FolderOf(python))
    If Not dllLoaded Then dllLoaded = LoadFrom(FolderOf(FolderOf(python)))
    If Not dllLoaded Then Err.Raise 1000, "pmpxl", "Python or xlwings is no longer at " & python & "."
    If XLPyDLLActivateAuto(server, """" & python & """ @ARGUMENTS@", 1) <> 0 Then Err.Raise 1000, "pmpxl", CStr(server)
    Set PmpxlServer = server
End Function
