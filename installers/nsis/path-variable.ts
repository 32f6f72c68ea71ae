/**
 * NSIS functions that put `$INSTDIR` on PATH and take it off again. An NSIS string is cut at 1024 characters, so the
 * value is only ever held in a buffer, as `;VALUE;`, and handled through the Windows API.
 *
 * $0 is the open key, $1 the buffer, $2 the value's registry type, $3 a size, $4 where `;$INSTDIR;` is, or 0.
 */
export function pathFunctions(scope: "machine" | "user"): string {
  const key =
    scope === "machine"
      ? String.raw`p 0x80000002, w "SYSTEM\CurrentControlSet\Control\Session Manager\Environment"`
      : `p 0x80000001, w "Environment"`;
  return `!define NotFound 2
!define ExpandableString 2
!define Semicolon 59

!macro ReadPath
  StrCpy $R1 ";$INSTDIR;"
  System::Call 'advapi32::RegCreateKeyExW(${key}, i 0, p 0, i 0, i 3, p 0, *p .r0, p 0) i .r5'
  \${IfThen} $5 <> 0 \${|} Return \${|}
  System::Call 'advapi32::RegQueryValueExW(p r0, w "Path", p 0, *i .r2, p 0, *i 0 r3) i .r5'
  \${If} $5 = \${NotFound}
    StrCpy $2 \${ExpandableString}
    StrCpy $3 0
    StrCpy $5 0
  \${EndIf}
  IntOp $6 $3 + 4096
  System::Alloc $6
  Pop $1
  System::Call 'kernel32::lstrcpyW(p r1, w ";")'
  IntPtrOp $6 $1 + 2
  \${If} $3 > 0
    System::Call 'advapi32::RegQueryValueExW(p r0, w "Path", p 0, p 0, p r6, *i r3) i .r5'
  \${EndIf}
  ; A value that could not be read is never written.
  \${IfThen} $5 <> 0 \${|} Goto release \${|}
  System::Call 'kernel32::lstrcatW(p r1, w ";")'
  System::Call 'shlwapi::StrStrIW(p r1, w R1) p .r4'
!macroend

!macro WritePath
  System::Call 'kernel32::lstrlenW(p r1) i .r3'
  \${If} $3 <= 2
    System::Call 'advapi32::RegDeleteValueW(p r0, w "Path") i .r5'
  \${Else}
    ; The closing semicolon becomes the terminator.
    IntOp $3 $3 - 1
    IntOp $3 $3 * 2
    IntPtrOp $7 $1 + $3
    System::Call '*$7(&i2 0)'
    System::Call 'advapi32::RegSetValueExW(p r0, w "Path", i 0, i r2, p r6, i r3) i .r5'
  \${EndIf}
  SendMessage \${HWND_BROADCAST} \${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

!macro ReleasePath
  release:
  System::Free $1
  System::Call 'advapi32::RegCloseKey(p r0)'
!macroend

Function AddToPath
  !insertmacro ReadPath
  \${If} $4 P= 0
    ; An empty value, or one that ends in a semicolon, needs no separator of ours.
    System::Call 'kernel32::lstrlenW(p r1) i .r3'
    IntOp $7 $3 * 2
    IntPtrOp $7 $1 + $7
    IntPtrOp $7 $7 - 4
    System::Call '*$7(&i2 .r8)'
    \${If} $3 = 2
      System::Call 'kernel32::lstrcpyW(p r1, w R1)'
    \${ElseIf} $8 = \${Semicolon}
      StrCpy $R1 "$R1;"
      System::Call 'kernel32::lstrcpyW(p r7, w R1)'
    \${Else}
      IntPtrOp $7 $7 + 2
      System::Call 'kernel32::lstrcpyW(p r7, w R1)'
    \${EndIf}
    !insertmacro WritePath
    WriteRegDWORD SHCTX "\${UninstallKey}" "AddedToPath" 1
  \${EndIf}
  !insertmacro ReleasePath
FunctionEnd

Function un.RemoveFromPath
  ReadRegDWORD $5 SHCTX "\${UninstallKey}" "AddedToPath"
  \${IfThen} $5 != 1 \${|} Return \${|}
  !insertmacro ReadPath
  \${If} $4 P<> 0
    StrLen $7 $INSTDIR
    IntOp $7 $7 + 1
    IntOp $7 $7 * 2
    IntPtrOp $7 $4 + $7
    System::Call 'kernel32::lstrlenW(p r7) i .r8'
    IntOp $8 $8 + 1
    IntOp $8 $8 * 2
    System::Call 'kernel32::RtlMoveMemory(p r4, p r7, p r8)'
    !insertmacro WritePath
  \${EndIf}
  !insertmacro ReleasePath
FunctionEnd`;
}
