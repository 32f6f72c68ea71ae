/** The DLLs that come with Windows 10 and later. Visual C++'s runtime is not among them. */
const names = new Set(
  `aclui activeds advapi32 advpack amsi authz avicap32 avifil32 avrt bcrypt bcryptprimitives bluetoothapis bthprops
   cabinet cfgmgr32 cldapi combase comctl32 comdlg32 coremessaging credui crypt32 cryptbase cryptnet cryptsp cryptui
   d2d1 d3d10 d3d10_1 d3d11 d3d12 d3d9 d3dcompiler_47 dbgcore dbgeng dbghelp dcomp ddraw dhcpcsvc dhcpcsvc6 dinput
   dinput8 dnsapi dsound dwmapi dwrite dxcore dxgi dxva2 esent evr fltlib fontsub fwpuclnt gdi32 gdiplus glu32 hid
   httpapi icu icuin icuuc imagehlp imm32 iphlpapi kernel32 kernelbase ksuser ktmw32 lz32 magnification mapi32 mf
   mfplat mfplay mfreadwrite mmdevapi mpr mprapi msacm32 mscms mscoree msi msimg32 msvcrt msvfw32 mswsock ncrypt
   netapi32 netutils newdev normaliz ntdll ntdsapi odbc32 odbccp32 ole32 oleacc oleaut32 oledlg opengl32 pdh powrprof
   propsys psapi quartz qwave rasapi32 rpcrt4 rstrtmgr samcli sechost secur32 sensapi setupapi sfc shcore shell32
   shfolder shlwapi snmpapi srvcli sspicli synchronization tapi32 tbs tdh ucrtbase uiautomationcore urlmon user32
   userenv usp10 uxtheme version virtdisk vssapi webauthn websocket wer wevtapi windowscodecs winhttp wininet winmm
   winscard winspool winsqlite3 wintrust winusb wlanapi wldap32 ws2_32 wsock32 wtsapi32 xaudio2_8 xaudio2_9 xinput1_4
   xinput9_1_0 xmllite`.split(/\s+/),
);

export function isSystemLibrary(name: string): boolean {
  const stem = name.toLowerCase().replace(/\.(dll|drv|cpl)$/, "");
  return names.has(stem) || /^(api|ext)-ms-/.test(stem);
}
