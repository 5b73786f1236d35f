' Mends a workbook as it opens: links to another PC's pmpxl.xlam, and formulas that may not have found the add-in.
' What a formula shows cannot tell whether it did, so each of ours is entered again. A workbook with none is only read.
Option Explicit
Option Private Module

Private ourNames As String
Private isPaused As Boolean, earlierMode As Long, hadEvents As Boolean

Public Function PmpxlIsStaleLink(ByVal link As String, ByVal ownPath As String) As Boolean
    PmpxlIsStaleLink = Right$("\" & LCase$(Replace(link, "/", "\")), 11) = "\pmpxl.xlam" And LCase$(link) <> LCase$(ownPath)
End Function

' Looks up the word before each bracket.
Public Function PmpxlIsOurs(ByVal formulaText As String) As Boolean
    Dim bracket As Long, first As Long
    If ourNames = "" Then ourNames = " " & PmpxlNames() & " "
    formulaText = " " & Replace(UCase$(formulaText), "_XLUDF.", "")
    bracket = InStr(formulaText, "(")
    Do While bracket > 0 And Not PmpxlIsOurs
        first = bracket
        Do While Mid$(formulaText, first - 1, 1) Like "[A-Z0-9_.]"
            first = first - 1
        Loop
        PmpxlIsOurs = InStr(ourNames, " " & Mid$(formulaText, first, bracket - first) & " ") > 0
        bracket = InStr(bracket + 1, formulaText, "(")
    Loop
End Function

Private Function Bare(ByVal formulaText As String) As String
    Bare = Replace(formulaText, "_xludf.", "")
End Function

' Or each entry would recalculate all that depends on it, and run the workbook's own Worksheet_Change.
Private Sub Pause()
    If isPaused Then Exit Sub
    isPaused = True
    hadEvents = Application.EnableEvents
    earlierMode = 0
    On Error Resume Next  ' Calculation cannot be had while no workbook is visible
    Application.EnableEvents = False
    earlierMode = Application.Calculation
    Application.Calculation = xlCalculationManual
End Sub

Private Sub EnterAgain(ByVal cell As Object)
    Pause
    On Error GoTo AsItIs  ' such as a protected cell
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then cell.CurrentArray.FormulaArray = Bare(cell.FormulaArray)
        Exit Sub
    End If
    On Error Resume Next
    cell.Formula2 = Bare(cell.Formula2)
    If Err.Number = 438 Then cell.Formula = Bare(cell.Formula)  ' before dynamic arrays
AsItIs:
End Sub

Private Sub RepairSheet(ByVal sheet As Object)
    Dim block As Object, texts As Variant, r As Long, c As Long
    On Error GoTo NoFormulas
    For Each block In sheet.UsedRange.SpecialCells(xlCellTypeFormulas).Areas
        texts = block.Formula
        If IsArray(texts) Then
            For r = 1 To UBound(texts, 1)
                For c = 1 To UBound(texts, 2)
                    If PmpxlIsOurs(texts(r, c)) Then EnterAgain block.Cells(r, c)
                Next c
            Next r
        ElseIf PmpxlIsOurs(texts) Then
            EnterAgain block
        End If
    Next block
NoFormulas:
End Sub

Private Sub RepairName(ByVal defined As Object)
    On Error GoTo AsItIs
    If Not PmpxlIsOurs(defined.RefersTo) Then Exit Sub
    Pause
    defined.RefersTo = Bare(defined.RefersTo)
AsItIs:
End Sub

Private Sub RepairLinks(ByVal book As Object)
    Dim links As Variant, link As Variant
    On Error GoTo AsTheyAre
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If PmpxlIsStaleLink(link, ThisWorkbook.FullName) Then
            Pause
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        End If
    Next link
AsTheyAre:
End Sub

Public Sub PmpxlRepair(ByVal book As Object)
    Dim part As Object, wasSaved As Boolean
    On Error Resume Next  ' whatever fails, the workbook must open and calculation must go on
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    RepairLinks book
    For Each part In book.Names
        RepairName part
    Next part
    For Each part In book.Worksheets
        RepairSheet part
    Next part
    If Not isPaused Then Exit Sub
    isPaused = False
    If earlierMode <> 0 Then Application.Calculation = earlierMode
    Application.EnableEvents = hadEvents
    book.Saved = wasSaved
End Sub
