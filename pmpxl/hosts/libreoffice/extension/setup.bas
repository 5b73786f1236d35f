REM Calc finds a bare function name only in the Standard library. The functions are put there at start-up and
REM taken out at exit. This is Basic so that start-up never loads Python: see PmpxlRivalPython.
Option Explicit

Sub PmpxlStart
    Dim folder As String, stream As Object
    folder = GetDefaultContext().getByName("/singletons/com.sun.star.deployment.PackageInformationProvider").getPackageLocation("org.pmpxl.calc")
    stream = CreateUnoService("com.sun.star.io.TextInputStream")
    stream.setInputStream(CreateUnoService("com.sun.star.ucb.SimpleFileAccess").openFileRead(folder & "/functions.bas"))
    PmpxlClose
    GlobalScope.BasicLibraries.getByName("Standard").insertByName("pmpxl", stream.readString(Array(), False))
    stream.closeInput()
End Sub

REM Calc loads an array formula uncomputed, and until something reads it, passes no edit on to the cells that
REM depend on it: they would keep their old values. So a workbook that calls pmpxl is computed when it opens.
Sub PmpxlOpened(opening As Object)
    Dim book As Object, sheet As Object, search As Object, wasModified As Boolean
    book = opening.Source
    If Not book.supportsService("com.sun.star.sheet.SpreadsheetDocument") Then Exit Sub
    For Each sheet In book.Sheets
        search = sheet.createSearchDescriptor()
        search.SearchRegularExpression = True
        search.SearchString = "\b(@NAMES@)\("
        If Not IsNull(sheet.findFirst(search)) Then
            wasModified = book.isModified()
            book.calculateAll()
            If book.isModified() And Not wasModified Then book.setModified(False)
            Exit Sub
        End If
    Next sheet
End Sub

Sub PmpxlMenu(key As String, command As String)
    Dim click As New com.sun.star.beans.NamedValue
    If PmpxlRivalPython() Then
        MsgBox "LibreOffice was started with a Python environment active. Close it, and start it from the menu.", 48, "pmpxl"
        Exit Sub
    End If
    click.Name = command
    click.Value = key
    CreateUnoService("org.pmpxl.Menu").execute(Array(click))
End Sub

Sub PmpxlClose
    Dim standard As Object
    GlobalScope.BasicLibraries.loadLibrary("Standard")
    standard = GlobalScope.BasicLibraries.getByName("Standard")
    If standard.hasByName("pmpxl") Then standard.removeByName("pmpxl")
End Sub
