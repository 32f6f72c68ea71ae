## The TLS engine for Windows: Schannel, which is a part of the system. It makes connections, but takes none.

import ../../oserrors, settings, wincertificates

type
  SecurityHandle = array[2, uint]
  Buffer = object ## `SecBuffer`
    size, kind: uint32
    data: pointer
  Buffers = object ## `SecBufferDesc`
    version, count: uint32
    items: ptr Buffer
  Options = object ## `SCHANNEL_CRED`
    version, certificateCount: uint32
    certificates, rootStore: pointer
    mapperCount: uint32
    mappers: pointer
    algorithmCount: uint32
    algorithms: pointer
    protocols, minimumStrength, maximumStrength, lifespan, flags, format: uint32
  Sizes = object ## `SecPkgContext_StreamSizes`
    header, trailer, message, buffers, blockSize: uint32

  Credentials* = object
    handle: SecurityHandle
    verifies: bool
    authorities: Authorities
  Engine* = object
    context: SecurityHandle
    credentials: ptr Credentials
    hostname: string
    isNegotiating: bool

{.push stdcall, importc, gcsafe, dynlib: "secur32".}
proc AcquireCredentialsHandleW(principal: pointer; package: WideCString; use: uint32; logon, options, getKey,
  keyArgument: pointer; handle: ptr SecurityHandle; expiry: ptr int64): uint32
proc FreeCredentialsHandle(handle: ptr SecurityHandle): uint32
proc InitializeSecurityContextW(credentials, context: ptr SecurityHandle; target: WideCString; wanted, reserved,
  representation: uint32; input: ptr Buffers; unused: uint32; created: ptr SecurityHandle; output: ptr Buffers;
  granted: ptr uint32; expiry: ptr int64): uint32
proc DeleteSecurityContext(context: ptr SecurityHandle): uint32
proc QueryContextAttributesW(context: ptr SecurityHandle; attribute: uint32; answer: pointer): uint32
proc ApplyControlToken(context: ptr SecurityHandle; input: ptr Buffers): uint32
proc EncryptMessage(context: ptr SecurityHandle; quality: uint32; message: ptr Buffers; sequence: uint32): uint32
proc DecryptMessage(context: ptr SecurityHandle; message: ptr Buffers; sequence: uint32; quality: pointer): uint32
proc FreeContextBuffer(buffer: pointer): uint32
{.pop.}

const
  (dataKind, tokenKind, extraKind, trailerKind, headerKind) = (1'u32, 2'u32, 5'u32, 6'u32, 7'u32)
  (continueNeeded, closedByPeer, renegotiate, incomplete) = (0x9_0312'u32, 0x9_0317'u32, 0x9_0321'u32, 0x8009_0318'u32)
  (streamSizes, peerCertificate) = (4'u32, 0x53'u32)
  # Replay and sequence detection, confidentiality, no search for a client certificate, output allocated, a stream.
  wantedFeatures = 0x4'u32 or 0x8 or 0x10 or 0x80 or 0x100 or 0x8000

proc `=copy`(a: var Credentials; b: Credentials) {.error.}
proc `=copy`(a: var Engine; b: Engine) {.error.}

proc `=destroy`(credentials: Credentials) =
  if credentials.handle != default(SecurityHandle): discard FreeCredentialsHandle(addr credentials.handle)
  `=destroy`(credentials.authorities)

proc `=destroy`(engine: Engine) =
  if engine.context != default(SecurityHandle): discard DeleteSecurityContext(addr engine.context)
  `=destroy`(engine.hostname)

proc require(status: uint32; action: string) =
  if status != 0: raiseSSLError(action & " failed: " & osErrorMsg(OSErrorCode(cast[int32](status))))

func listOf(items: var openArray[Buffer]): Buffers = Buffers(count: uint32(items.len), items: addr items[0])

func over(text: var string; kind: uint32): Buffer = Buffer(size: uint32(text.len), kind: kind, data: cstring(text))

proc add(text: var string; buffer: Buffer) =
  if buffer.size == 0: return
  text.setLen text.len + int(buffer.size)
  copyMem(addr text[text.len - int(buffer.size)], buffer.data, buffer.size)

proc keepUnused(incoming: var string; items: openArray[Buffer]) =
  var unused = 0
  for item in items:
    if item.kind == extraKind: unused = int(item.size)
  incoming = incoming.substr(incoming.len - unused)

proc open*(credentials: var Credentials; settings: Settings) =
  const (outbound, validatedByCaller, noClientCertificate, strongCrypto) = (2'u32, 0x8'u32, 0x10'u32, 0x40_0000'u32)
  for (name, value) in {"certFile": settings.certFile, "keyFile": settings.keyFile, "caDir": settings.caDir}:
    if value != "": raiseSSLError(name & " is not supported on Windows")
  var options = Options(version: 4, flags: validatedByCaller or noClientCertificate or strongCrypto)
  var expiry = 0'i64
  let package = newWideCString("Microsoft Unified Security Protocol Provider")
  require AcquireCredentialsHandleW(nil, package, outbound, nil, addr options, nil, nil, addr credentials.handle,
    addr expiry), "starting Schannel"
  credentials.verifies = settings.verifies
  if settings.verifies and settings.caFile != "": credentials.authorities.load(settings.caFile)

proc start*(engine: var Engine; credentials: var Credentials; role: SslHandshakeType; hostname: string; isAddress: bool) =
  if role == handshakeAsServer: raiseSSLError("a TLS server is not supported on Windows")
  (engine.credentials, engine.hostname, engine.isNegotiating) = (addr credentials, hostname, true)

proc negotiate(engine: var Engine; exchange: var Exchange; takesInput: bool): uint32 =
  var input = [exchange.incoming.over(tokenKind), Buffer()]
  var output = [Buffer(kind: tokenKind)]
  var (inputs, outputs, granted, expiry) = (listOf(input), listOf(output), 0'u32, 0'i64)
  let target = newWideCString(engine.hostname)
  let context = if engine.context == default(SecurityHandle): nil else: addr engine.context
  result = InitializeSecurityContextW(addr engine.credentials.handle, context, target, wantedFeatures, 0, 0,
    if takesInput: addr inputs else: nil, 0, addr engine.context, addr outputs, addr granted, addr expiry)
  if output[0].data != nil:
    exchange.outgoing.add output[0]
    discard FreeContextBuffer(output[0].data)
  if takesInput and result != incomplete: exchange.incoming.keepUnused input

proc verifyPeer(engine: var Engine) =
  var certificate: ptr Certificate = nil
  require QueryContextAttributesW(addr engine.context, peerCertificate, addr certificate), "reading the certificate"
  require engine.credentials.authorities.judge(certificate, engine.hostname), "verifying the certificate"

proc decrypt(engine: var Engine; exchange: var Exchange): uint32 =
  var parts = [exchange.incoming.over(dataKind), Buffer(), Buffer(), Buffer()]
  var message = listOf(parts)
  result = DecryptMessage(addr engine.context, addr message, 0, nil)
  if result == incomplete: return
  for part in parts:
    if part.kind == dataKind and result == 0: exchange.plain.add part
  exchange.incoming.keepUnused parts

proc advance*(engine: var Engine; exchange: var Exchange) =
  ## Carries the handshake on, and decrypts all that it can.
  var mustSpeak = engine.context == default(SecurityHandle)
  while (mustSpeak or exchange.incoming.len > 0) and not exchange.hasEnded:
    let status =
      if engine.isNegotiating: engine.negotiate(exchange, exchange.incoming.len > 0) else: engine.decrypt(exchange)
    mustSpeak = status == renegotiate
    case status
    of incomplete: return
    of continueNeeded: discard
    of renegotiate: engine.isNegotiating = true
    of closedByPeer: exchange.hasEnded = true
    else:
      require status, (if engine.isNegotiating: "the TLS handshake" else: "receiving over TLS")
      if engine.isNegotiating and engine.credentials.verifies: engine.verifyPeer()
      (engine.isNegotiating, exchange.isEstablished) = (false, true)

proc seal*(engine: var Engine; exchange: var Exchange; data: pointer; size: int) =
  ## Encrypts `size` bytes into `outgoing`.
  var sizes = Sizes()
  require QueryContextAttributesW(addr engine.context, streamSizes, addr sizes), "sending over TLS"
  for start in countup(0, size - 1, int(sizes.message)):
    let count = uint32(min(size - start, int(sizes.message)))
    var record = newString(sizes.header + count + sizes.trailer)
    copyMem(addr record[sizes.header], cast[pointer](cast[int](data) +% start), count)
    var parts = [Buffer(size: sizes.header, kind: headerKind, data: addr record[0]),
      Buffer(size: count, kind: dataKind, data: addr record[sizes.header]),
      Buffer(size: sizes.trailer, kind: trailerKind, data: addr record[sizes.header + count]), Buffer()]
    var message = listOf(parts)
    require EncryptMessage(addr engine.context, 0, addr message, 0), "sending over TLS"
    for index in 0 .. 2: exchange.outgoing.add parts[index]

proc finish*(engine: var Engine; exchange: var Exchange) =
  ## Puts the notice that nothing more will come into `outgoing`.
  var shutDown = 1'u32
  var token = [Buffer(size: 4, kind: tokenKind, data: addr shutDown)]
  var tokens = listOf(token)
  if ApplyControlToken(addr engine.context, addr tokens) == 0: discard engine.negotiate(exchange, false)
