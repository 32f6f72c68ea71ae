## TLS contexts, and the encrypted state of one connection, for `std/net` and `std/asyncnet`.

import ../../envvars, ../ipaddresses, ../socketapi, settings
from ../../nativesockets import setBlocking

when defined(windows): import schannel
else: import openssl

export SslError, SslCVerifyMode, SslProtVersion, SslHandshakeType, raiseSSLError

type
  SslContext* = ref object ## Certificates and rules, for any number of connections.
    credentials: Credentials

  Session* = ref object
    engine: Engine
    context: SslContext
    exchange: Exchange
    taken: int ## The bytes of `exchange.plain` that have been handed on.
    hasFailed: bool

proc newContext*(protVersion = protSSLv23, verifyMode = CVerifyPeer, certFile = "", keyFile = "", cipherList = "",
                 caDir = "", caFile = "", ciphersuites = ""): SslContext =
  ## A context that trusts the system's authorities, or else those in `caFile` and `caDir`. A server needs `certFile`
  ## and `keyFile`. All are in PEM format. The ciphers are named as in OpenSSL; Windows uses the system's choice.
  var settings = Settings(certFile: certFile, keyFile: keyFile, caFile: caFile, caDir: caDir, cipherList: cipherList,
    cipherSuites: ciphersuites, verifies: verifyMode != CVerifyNone and not defined(nimDisableCertificateValidation))
  if verifyMode == CVerifyPeerUseEnvVars and caFile == "" and caDir == "":
    (settings.caFile, settings.caDir) = (getEnv("SSL_CERT_FILE"), getEnv("SSL_CERT_DIR"))
  result = SslContext()
  result.credentials.open(settings)

proc destroyContext*(ctx: SslContext) =
  ## Does nothing: a context is freed with its last reference.
  discard

template guarded(session: Session; work: untyped) =
  # A caller that goes on after a failure must not get a connection that was never verified.
  if session.hasFailed: raiseSSLError("the TLS connection has failed")
  session.hasFailed = true
  work
  session.hasFailed = false

proc newSession*(context: SslContext; role: SslHandshakeType; hostname: string): Session =
  ## A connection at the start of its handshake.
  result = Session(context: context)
  result.engine.start(context.credentials, role, hostname, isIpAddress(hostname))
  result.engine.advance(result.exchange)

func isEstablished*(session: Session): bool = session.exchange.isEstablished and not session.hasFailed

func available*(session: Session): int =
  ## The decrypted bytes that wait to be taken.
  if session == nil: 0 else: session.exchange.plain.len - session.taken

func needsInput*(session: Session): bool = session.available == 0 and not session.exchange.hasEnded

proc feed*(session: Session; received: string) =
  ## Takes what has arrived; "" is the end of the connection.
  guarded session:
    if session.available == 0: (session.exchange.plain, session.taken) = ("", 0)
    session.exchange.incoming.add received
    if received.len == 0: session.exchange.hasEnded = true else: session.engine.advance(session.exchange)
    if session.exchange.hasEnded and not session.exchange.isEstablished:
      raiseSSLError("the connection was closed during the TLS handshake")

proc take*(session: Session; data: pointer; size: int; keeps: bool): int =
  ## Copies up to `size` decrypted bytes.
  result = min(size, session.available)
  if result > 0: copyMem(data, addr session.exchange.plain[session.taken], result)
  if not keeps: session.taken += result

proc seal*(session: Session; data: pointer; size: int) =
  ## Encrypts bytes for `takeOutgoing`.
  guarded session:
    if not session.exchange.isEstablished: raiseSSLError("the TLS handshake has not ended")
    if size > 0: session.engine.seal(session.exchange, data, size)

func hasOutgoing*(session: Session): bool = session.exchange.outgoing.len > 0

proc takeOutgoing*(session: Session): string =
  ## What must be sent now.
  move session.exchange.outgoing

proc farewell*(session: Session): string =
  ## What should be sent before the socket is closed.
  if session.isEstablished: session.engine.finish(session.exchange)
  session.takeOutgoing

proc sendLast*(socket: SocketHandle; bytes: string) =
  ## Sends what fits without waiting. The peer may have gone already.
  socket.setBlocking false
  if bytes.len > 0: discard socketapi.send(socket, addr bytes[0], TransferSize(bytes.len), MSG_NOSIGNAL)
