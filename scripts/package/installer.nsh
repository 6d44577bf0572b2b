; Added to electron-builder's Windows installer. Its own file associations make the app the default for an extension,
; which would take .pcap from Wireshark. These only offer it under "Open with".

!macro offerFor EXTENSION
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "zigscope.capture" ""
!macroend

!macro withdrawFrom EXTENSION
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "zigscope.capture"
!macroend

!macro forEachExtension ACTION
  !insertmacro ${ACTION} pcapng
  !insertmacro ${ACTION} pcap
  !insertmacro ${ACTION} cubx
  !insertmacro ${ACTION} dcf
  !insertmacro ${ACTION} isd
  ; SHCNE_ASSOCCHANGED
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

; Not in NSIS itself, whose strings may be shorter than the PATH.
!macro changePath ACTION
  nsExec::ExecToLog '"$SYSDIR\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -NonInteractive -ExecutionPolicy Bypass -File "$INSTDIR\resources\change-path.ps1" ${ACTION} "$INSTDIR\bin"'
  Pop $0
  ; WM_SETTINGCHANGE, to every window
  SendMessage 0xffff 0x001a 0 "STR:Environment" /TIMEOUT=2000
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\zigscope.capture" "" "Packet capture"
  WriteRegStr SHELL_CONTEXT "Software\Classes\zigscope.capture\DefaultIcon" "" "$INSTDIR\zigscope.exe,0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\zigscope.capture\shell\open\command" "" '"$INSTDIR\zigscope.exe" "%1"'
  !insertmacro forEachExtension offerFor
  !insertmacro changePath add
!macroend

!macro customUnInstall
  !insertmacro changePath remove
  DeleteRegKey SHELL_CONTEXT "Software\Classes\zigscope.capture"
  !insertmacro forEachExtension withdrawFrom
!macroend
