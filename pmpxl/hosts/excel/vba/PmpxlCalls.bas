' Cells go to Python as plain values, and marked text comes back as real error values.
Option Explicit
Option Private Module

Private Const WHOLE_COLUMN As Long = 100000

Private failure As String
Private failedAt As Date

Public Function PmpxlValue(Optional ByVal given As Variant) As Variant
    Dim lastRow As Long
    If IsMissing(given) Then
        PmpxlValue = Empty
    ElseIf Not IsObject(given) Then
        PmpxlValue = given
    ElseIf given.Areas.Count > 1 Then
        PmpxlValue = CVErr(xlErrRef)  ' Value would give the first area alone
    ElseIf given.Rows.Count < WHOLE_COLUMN Then
        PmpxlValue = given.Value
    Else
        lastRow = given.Worksheet.UsedRange.Row + given.Worksheet.UsedRange.Rows.Count - given.Row
        If lastRow < 1 Then lastRow = 1
        If lastRow > given.Rows.Count Then lastRow = given.Rows.Count
        PmpxlValue = given.Resize(lastRow).Value
    End If
End Function

Private Function AsCell(ByVal item As Variant) As Variant
    AsCell = item
    If VarType(item) <> vbString Then Exit Function
    If Left$(item, 5) = "#NUM!" Then AsCell = CVErr(xlErrNum)
    If Left$(item, 7) = "#VALUE!" Then AsCell = CVErr(xlErrValue)
End Function

Private Function HasColumns(ByVal items As Variant) As Boolean
    On Error GoTo OneDimension
    HasColumns = UBound(items, 2) >= LBound(items, 2)
OneDimension:
End Function

Public Function PmpxlResult(ByVal result As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(result) Then
        result = AsCell(result)
    ElseIf HasColumns(result) Then
        For r = LBound(result, 1) To UBound(result, 1)
            For c = LBound(result, 2) To UBound(result, 2)
                result(r, c) = AsCell(result(r, c))
            Next c
        Next r
    Else
        For c = LBound(result) To UBound(result)
            result(c) = AsCell(result(c))
        Next c
    End If
    PmpxlResult = result
End Function

' A start that fails is not tried again for a minute, or every formula of a sheet would wait for it.
Public Function PmpxlCall(ByVal functionName As String, ByVal values As Variant) As Variant
    Dim server As Object, reason As String
    reason = failure
    If failure = "" Or DateDiff("s", failedAt, Now) > 60 Then
        On Error GoTo NoStart
        Set server = PmpxlServer()
        failure = ""
        On Error GoTo NoAnswer
        PmpxlCall = PmpxlResult(server.CallUDF("pmpxl.udfs", functionName, values))
        Exit Function
    End If
    GoTo Refuse
NoStart:
    failure = "pmpxl cannot start Python. " & Err.Description
    failedAt = Now
    reason = failure
    Resume Refuse
NoAnswer:
    reason = "pmpxl's Python failed. " & Err.Description
    Resume Refuse
Refuse:
    If functionName = "PMP_WHY" Then
        PmpxlCall = Left$(reason, 230) & " Run: pmpxl doctor"
    Else
        PmpxlCall = CVErr(xlErrNA)
    End If
End Function
