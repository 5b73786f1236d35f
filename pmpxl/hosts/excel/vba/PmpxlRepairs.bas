' Mends a workbook as it opens: links to another PC's pmpxl.xlam, and formulas that did not find the add-in.
Option Explicit
Option Private Module

Public Function PmpxlIsStaleLink(ByVal link As String, ByVal ownPath As String) As Boolean
    PmpxlIsStaleLink = Right$("\" & LCase$(Replace(link, "/", "\")), 11) = "\pmpxl.xlam" And LCase$(link) <> LCase$(ownPath)
End Function

Public Function PmpxlIsOurs(ByVal formulaText As String) As Boolean
    Dim functionName As Variant, at As Long
    formulaText = " " & UCase$(Replace(formulaText, "_xludf.", ""))
    For Each functionName In Split(PmpxlNames(), " ")
        at = InStr(formulaText, functionName & "(")
        Do While at > 0
            If Not Mid$(formulaText, at - 1, 1) Like "[A-Z0-9_.]" Then PmpxlIsOurs = True
            at = InStr(at + 1, formulaText, functionName & "(")
        Loop
    Next functionName
End Function

' IFERROR and ISERROR would hide a #NAME?.
Private Function MayBeUnbound(ByVal formulaText As String, ByVal shown As Variant) As Boolean
    If IsError(shown) Then MayBeUnbound = CLng(shown) = xlErrName
    If InStr(formulaText, "IFERROR(") > 0 Or InStr(formulaText, "ISERR") > 0 Then MayBeUnbound = True
End Function

Private Sub EnterAgain(ByVal cell As Object)
    On Error Resume Next  ' a protected cell stays as it is
    If cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then cell.CurrentArray.FormulaArray = Replace(cell.FormulaArray, "_xludf.", "")
    Else
        cell.Formula2 = Replace(cell.Formula2, "_xludf.", "")
        If Err.Number = 438 Then cell.Formula = Replace(cell.Formula, "_xludf.", "")  ' before dynamic arrays
    End If
End Sub

Public Function PmpxlRepairSheet(ByVal sheet As Object) As Long
    Dim found As Object, block As Object, texts As Variant, shown As Variant, r As Long, c As Long
    On Error Resume Next  ' a sheet with no formulas
    Set found = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    On Error GoTo 0
    If found Is Nothing Then Exit Function
    For Each block In found.Areas
        texts = AsTable(block.Formula)
        shown = AsTable(block.Value2)
        For r = 1 To UBound(texts, 1)
            For c = 1 To UBound(texts, 2)
                If MayBeUnbound(texts(r, c), shown(r, c)) Then
                    If PmpxlIsOurs(texts(r, c)) Then
                        EnterAgain block.Cells(r, c)
                        PmpxlRepairSheet = PmpxlRepairSheet + 1
                    End If
                End If
            Next c
        Next r
    Next block
End Function

Private Function AsTable(ByVal content As Variant) As Variant
    Dim table(1 To 1, 1 To 1) As Variant
    If IsArray(content) Then
        AsTable = content
    Else
        table(1, 1) = content
        AsTable = table
    End If
End Function

Public Sub PmpxlRepair(ByVal book As Object)
    Dim links As Variant, link As Variant, sheet As Object, wasSaved As Boolean
    On Error Resume Next  ' whatever fails, the workbook must open
    If book.IsAddin Then Exit Sub
    wasSaved = book.Saved
    links = book.LinkSources(xlExcelLinks)
    If IsArray(links) Then
        For Each link In links
            If PmpxlIsStaleLink(link, ThisWorkbook.FullName) Then book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        Next link
    End If
    For Each sheet In book.Worksheets
        PmpxlRepairSheet sheet
    Next sheet
    book.Saved = wasSaved
End Sub
