REM pmpxl's worksheet functions. The pmpxl extension writes this module at each start: edits are lost.
Option Explicit

Const PMPXL_SYSTEM_PYTHON = "@SYSTEM_PYTHON@"
Private pmpxlJob As Object

REM A LibreOffice that uses the system's Python takes its library from the first python3 on the PATH, and
REM crashes if that is another copy of the same version, or a virtual environment of any version.
Function PmpxlRivalPython() As Boolean
    Dim folder As Variant
    If PMPXL_SYSTEM_PYTHON = "" Then Exit Function
    For Each folder In Split(Environ("PATH"), ":")
        If Left(folder, 1) = "/" Then
            If FileExists(folder & "/python3") Then
                If folder = "/usr/bin" Or folder = "/bin" Then Exit Function
                If FileExists(folder & "/../lib/" & PMPXL_SYSTEM_PYTHON & "/os.py") Then PmpxlRivalPython = True
                If FileExists(folder & "/../pyvenv.cfg") Then PmpxlRivalPython = True
                Exit Function
            End If
        End If
    Next folder
End Function

Function PmpxlCall(functionName As String, cells As Variant) As Variant
    Dim request As New com.sun.star.beans.NamedValue
    Dim rows As Variant, row As Variant, r As Long, c As Long
    If IsNull(pmpxlJob) Then
        If PmpxlRivalPython() Then
            PmpxlCall = "#N/A LibreOffice was started with a Python environment active. Close it, and start it from the menu."
            Exit Function
        End If
        pmpxlJob = CreateUnoService("org.pmpxl.Call")
    End If
    request.Name = functionName
    request.Value = cells
    rows = pmpxlJob.execute(Array(request))
    row = rows(0)
    If UBound(rows) = 0 And UBound(row) = 0 Then
        PmpxlCall = row(0)
        Exit Function
    End If
    REM Calc needs a true two-dimensional array, not an array of arrays.
    Dim table(UBound(rows), UBound(row)) As Variant
    For r = 0 To UBound(rows)
        row = rows(r)
        For c = 0 To UBound(row)
            table(r, c) = row(c)
        Next c
    Next r
    PmpxlCall = table
End Function
