' The ribbon. Python decides what is asked and done, a step at a time; this module only shows each step.
' It has no Function, and each Sub needs an argument, so no formula, shape or hyperlink can call it.
Option Explicit
Option Private Module

Private Const RELAY As String = "pmpxl.hosts.excel.relay"

Private busy As Boolean

Public Sub PmpxlClicked(ByVal control As Object)
    Dim server As Object, book As Object, place As Variant, stage As Variant, reply As String, failure As String
    If busy Then Exit Sub
    busy = True
    On Error GoTo Failed
    Application.EnableCancelKey = xlErrorHandler
    Application.StatusBar = "pmpxl: Starting"
    Locate control.Tag, book, place
    Set server = PmpxlServer()
    server.CallUDF RELAY, "start", place
    Do
        stage = server.CallUDF(RELAY, "advance", Array(reply))
        If stage(0) = "work" Then
            Application.StatusBar = "pmpxl: " & stage(1) & "... (Esc stops it)"
            Application.Cursor = xlWait
            DoEvents
        Else
            Application.StatusBar = False
            Application.Cursor = xlDefault
            Perform stage, book, reply
        End If
    Loop Until stage(0) = "end"
Finish:
    On Error Resume Next
    Application.StatusBar = False
    Application.Cursor = xlDefault
    If Not server Is Nothing Then server.CallUDF RELAY, "finish", Array()
    busy = False
    If failure <> "" Then MsgBox failure, vbExclamation, "pmpxl"
    Exit Sub
Failed:
    If Err.Number <> 18 Then failure = "pmpxl cannot reach its Python. " & Err.Description & vbLf & "In a terminal, run: pmpxl doctor"
    Resume Finish
End Sub

Private Sub Locate(ByVal clicked As String, book As Object, place As Variant)
    place = Array(clicked, "", "", "", "")
    On Error Resume Next  ' there may be no workbook, or a chart in front
    Set book = ActiveWorkbook
    place(1) = book.FullName
    place(2) = ActiveCell.Worksheet.Name
    place(3) = ActiveCell.Address
    place(4) = ActiveWindow.RangeSelection.Address
End Sub

Private Sub Perform(ByVal stage As Variant, ByVal book As Object, reply As String)
    Dim picked As Variant, kinds As String
    reply = ""
    picked = False
    kinds = "Files (" & stage(3) & ")," & stage(3)
    On Error GoTo Failed
    Select Case stage(0)
    Case "say"
        MsgBox stage(1), vbInformation, "pmpxl"
    Case "refuse"
        MsgBox stage(1), vbExclamation, "pmpxl"
    Case "confirm"
        Select Case MsgBox(stage(1), vbYesNoCancel + vbQuestion + vbDefaultButton2, "pmpxl")
        Case vbYes: reply = "yes"
        Case vbNo: reply = "no"
        End Select
    Case "type"
        reply = Trim$(InputBox(stage(1), "pmpxl", stage(2)))
    Case "pick", "pick_all"
        picked = Application.GetOpenFilename(FileFilter:=kinds, Title:=stage(1), MultiSelect:=(stage(0) = "pick_all"))
    Case "save_as"
        picked = Application.GetSaveAsFilename(InitialFileName:=stage(2), FileFilter:=kinds, Title:=stage(1))
    Case "snapshot"
        book.SaveCopyAs stage(2)
    Case "open"
        Workbooks.Open stage(2)
    End Select
    If IsArray(picked) Then picked = Join(picked, vbLf)
    If VarType(picked) = vbString Then reply = picked
    Exit Sub
Failed:
    reply = vbTab & Err.Description
End Sub
