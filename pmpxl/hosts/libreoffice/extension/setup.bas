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

Sub PmpxlClose
    Dim standard As Object
    GlobalScope.BasicLibraries.loadLibrary("Standard")
    standard = GlobalScope.BasicLibraries.getByName("Standard")
    If standard.hasByName("pmpxl") Then standard.removeByName("pmpxl")
End Sub
