Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set host = Application
    Describe
    For Each book In Application.Workbooks
        PmpxlRepair book
    Next book
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    PmpxlRepair Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

' MacroOptions fails while no workbook is visible, as at start-up, so each activation tries until it works.
Private Sub Describe()
    If PmpxlIsDescribed Then Exit Sub
    PmpxlDescribe
    Me.Saved = True
End Sub
