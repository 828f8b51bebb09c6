; The Windows installer: for one user, with no administrator rights. windows.py defines the ${...} names.
; The user's data is in $LOCALAPPDATA\quoteapp, which is never written to or removed here.

Target ${TARGET}
!ifdef QUICK
  SetCompressor zlib
!else
  SetCompressor /SOLID lzma
!endif
!ifdef SIGN
  !finalize '${SIGN} "%1"' = 0
  !uninstfinalize '${SIGN} "%1"' = 0
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\quoteapp"
!define CLASSES "Software\Classes"
!define FILE_CLASS "quoteapp.quote"

Name "quoteapp"
OutFile "${INSTALLER}"
BrandingText "quoteapp ${ProductVersion}"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
InstallDir "$LOCALAPPDATA\Programs\quoteapp"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation

VIProductVersion "${NUMBERS}"
VIAddVersionKey /LANG=1033 CompanyName "${CompanyName}"
VIAddVersionKey /LANG=1033 FileDescription "${FileDescription} setup"
VIAddVersionKey /LANG=1033 FileVersion "${FileVersion}"
VIAddVersionKey /LANG=1033 LegalCopyright "${LegalCopyright}"
VIAddVersionKey /LANG=1033 ProductName "${ProductName}"
VIAddVersionKey /LANG=1033 ProductVersion "${ProductVersion}"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT "This installs quoteapp ${ProductVersion} for you alone. It needs no \
  administrator rights and no internet.$\r$\n$\r$\nAn earlier version is replaced. Your clients, quotes, \
  tables and products are kept."
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WINDOWED}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes quoteapp. Your clients, quotes, tables and products are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse message
  MessageBox MB_OK|MB_ICONSTOP "${message}" /SD IDOK
  SetErrorLevel 2
  Quit
!macroend

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed file
  ${DoWhile} ${FileExists} "$INSTDIR\${file}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${file}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
        "quoteapp is running. Close it, then choose Retry." /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Only what was installed is removed, whatever else the folder holds.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "${WINDOWED}"
  !insertmacro WaitUntilClosed "quoteapp.exe"
  RMDir /r "$INSTDIR\${RUNTIME}"
  Delete "$INSTDIR\${WINDOWED}"
  Delete "$INSTDIR\quoteapp.exe"
  Delete "$INSTDIR\${NOTICES}"
!macroend

!macro AnnounceFileTypes
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${RunningX64}
    !insertmacro Refuse "quoteapp needs 64-bit Windows 10 or later."
  ${EndIf}
  StrLen $0 "$LOCALAPPDATA\quoteapp\"
  StrCpy $0 "$INSTDIR\" $0
  ${If} $0 == "$LOCALAPPDATA\quoteapp\"
    !insertmacro Refuse "$LOCALAPPDATA\quoteapp is for your data. Install quoteapp in another folder."
  ${EndIf}
FunctionEnd

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut /NoWorkingDir "$SMPROGRAMS\quoteapp.lnk" "$INSTDIR\${WINDOWED}"

  WriteRegStr HKCU "${CLASSES}\.quote" "" "${FILE_CLASS}"
  WriteRegStr HKCU "${CLASSES}\.quote" "Content Type" "${QUOTE_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${FILE_CLASS}" "" "Life insurance quote"
  WriteRegStr HKCU "${CLASSES}\${FILE_CLASS}\DefaultIcon" "" "$INSTDIR\${WINDOWED},0"
  WriteRegStr HKCU "${CLASSES}\${FILE_CLASS}\shell\open\command" "" '"$INSTDIR\${WINDOWED}" "%1"'
  !insertmacro AnnounceFileTypes

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "quoteapp"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${ProductVersion}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\${WINDOWED}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" Publisher "${CompanyName}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$SMPROGRAMS\quoteapp.lnk"

  ; Another program may have taken over the extension since.
  ReadRegStr $0 HKCU "${CLASSES}\.quote" ""
  ${If} $0 == "${FILE_CLASS}"
    DeleteRegKey HKCU "${CLASSES}\.quote"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${FILE_CLASS}"
  !insertmacro AnnounceFileTypes
  DeleteRegKey HKCU "${UNINSTALL_KEY}"

  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
