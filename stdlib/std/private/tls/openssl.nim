## The TLS engine for Linux: the system's OpenSSL, between two buffers in memory.

import settings

type
  Credentials* = object
    context: pointer
  Engine* = object
    connection, input, output: pointer

{.push cdecl, importc, gcsafe, dynlib: "libssl.so(.3|.1.1|)".}
proc TLS_method(): pointer
proc SSL_CTX_new(protocol: pointer): pointer
proc SSL_CTX_free(context: pointer)
proc SSL_CTX_set_verify(context: pointer; mode: cint; callback: pointer)
proc SSL_CTX_set_default_verify_paths(context: pointer): cint
proc SSL_CTX_load_verify_locations(context: pointer; file, directory: cstring): cint
proc SSL_CTX_use_certificate_chain_file(context: pointer; file: cstring): cint
proc SSL_CTX_use_PrivateKey_file(context: pointer; file: cstring; format: cint): cint
proc SSL_CTX_set_cipher_list(context: pointer; names: cstring): cint
proc SSL_CTX_set_ciphersuites(context: pointer; names: cstring): cint
proc SSL_new(context: pointer): pointer
proc SSL_free(connection: pointer)
proc SSL_set_bio(connection, input, output: pointer)
proc SSL_set_connect_state(connection: pointer)
proc SSL_set_accept_state(connection: pointer)
proc SSL_ctrl(connection: pointer; command: cint; number: clong; argument: cstring): clong
proc SSL_set1_host(connection: pointer; name: cstring): cint
proc SSL_do_handshake(connection: pointer): cint
proc SSL_read(connection, buffer: pointer; size: cint): cint
proc SSL_write(connection, buffer: pointer; size: cint): cint
proc SSL_shutdown(connection: pointer): cint
proc SSL_get_error(connection: pointer; outcome: cint): cint
proc BIO_s_mem(): pointer
proc BIO_new(kind: pointer): pointer
proc BIO_read(stream, buffer: pointer; size: cint): cint
proc BIO_write(stream, buffer: pointer; size: cint): cint
proc ERR_clear_error()
proc ERR_get_error(): culong
proc ERR_reason_error_string(code: culong): cstring
{.pop.}

const
  chunkSize = 16384
  (wantsInput, closedByPeer) = (2, 6)

proc `=copy`(a: var Credentials; b: Credentials) {.error.}
proc `=copy`(a: var Engine; b: Engine) {.error.}

proc `=destroy`(credentials: Credentials) =
  if credentials.context != nil: SSL_CTX_free(credentials.context)

proc `=destroy`(engine: Engine) =
  if engine.connection != nil: SSL_free(engine.connection)

proc require(succeeded: bool; action: string) =
  if succeeded: return
  let reason = ERR_reason_error_string(ERR_get_error())
  ERR_clear_error()
  raiseSSLError(if reason == nil: action & " failed" else: action & " failed: " & $reason)

func orNil(text: string): cstring = (if text.len == 0: nil else: cstring(text))

proc open*(credentials: var Credentials; settings: Settings) =
  const pemFormat = 1
  let context = SSL_CTX_new(TLS_method())
  require context != nil, "starting OpenSSL"
  credentials.context = context
  if settings.cipherList != "": require SSL_CTX_set_cipher_list(context, cstring settings.cipherList) == 1, "choosing ciphers"
  if settings.cipherSuites != "":
    require SSL_CTX_set_ciphersuites(context, cstring settings.cipherSuites) == 1, "choosing ciphers"
  if settings.certFile != "":
    require SSL_CTX_use_certificate_chain_file(context, cstring settings.certFile) == 1, "loading " & settings.certFile
  if settings.keyFile != "":
    require SSL_CTX_use_PrivateKey_file(context, cstring settings.keyFile, pemFormat) == 1, "loading " & settings.keyFile
  if not settings.verifies: return
  SSL_CTX_set_verify(context, 1, nil)
  let loaded =
    if settings.caFile == "" and settings.caDir == "": SSL_CTX_set_default_verify_paths(context)
    else: SSL_CTX_load_verify_locations(context, settings.caFile.orNil, settings.caDir.orNil)
  require loaded == 1, "loading the certificate authorities"

proc start*(engine: var Engine; credentials: var Credentials; role: SslHandshakeType; hostname: string; isAddress: bool) =
  const setServerName = 55
  engine.connection = SSL_new(credentials.context)
  require engine.connection != nil, "starting a TLS connection"
  (engine.input, engine.output) = (BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()))
  SSL_set_bio(engine.connection, engine.input, engine.output)
  if role == handshakeAsServer: SSL_set_accept_state(engine.connection) else: SSL_set_connect_state(engine.connection)
  if role == handshakeAsServer or hostname == "": return
  if not isAddress: discard SSL_ctrl(engine.connection, setServerName, 0, cstring hostname)
  require SSL_set1_host(engine.connection, cstring hostname) == 1, "naming the host"

template drain(target: var string; reader, source: untyped): cint =
  var count: cint = 1
  while count > 0:
    let start = target.len
    target.setLen start + chunkSize
    count = reader(source, addr target[start], chunkSize)
    target.setLen start + max(count, 0)
  count

proc advance*(engine: var Engine; exchange: var Exchange) =
  ## Carries the handshake on, and decrypts all that it can.
  if exchange.incoming.len > 0: discard BIO_write(engine.input, addr exchange.incoming[0], cint(exchange.incoming.len))
  exchange.incoming.setLen 0
  ERR_clear_error()
  var outcome = if exchange.isEstablished: cint 1 else: SSL_do_handshake(engine.connection)
  if outcome == 1:
    exchange.isEstablished = true
    outcome = drain(exchange.plain, SSL_read, engine.connection)
  let status = SSL_get_error(engine.connection, outcome)
  discard drain(exchange.outgoing, BIO_read, engine.output)
  if status == closedByPeer: exchange.hasEnded = true
  else: require status == wantsInput, (if exchange.isEstablished: "receiving over TLS" else: "the TLS handshake")

proc seal*(engine: var Engine; exchange: var Exchange; data: pointer; size: int) =
  ## Encrypts `size` bytes into `outgoing`.
  require SSL_write(engine.connection, data, cint(size)) == size, "sending over TLS"
  discard drain(exchange.outgoing, BIO_read, engine.output)

proc finish*(engine: var Engine; exchange: var Exchange) =
  ## Puts the notice that nothing more will come into `outgoing`.
  discard SSL_shutdown(engine.connection)
  ERR_clear_error()
  discard drain(exchange.outgoing, BIO_read, engine.output)
