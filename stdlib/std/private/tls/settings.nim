## What a TLS connection is set up with, and the state that both engines share.
##
## An engine does no input or output. Its caller adds what arrives to `incoming`, calls `advance`, and sends `outgoing`.

type
  SslError* = object of CatchableError ## TLS has failed, or the peer is not who it should be.

  SslCVerifyMode* = enum ## Whether the peer's certificate is checked.
    CVerifyNone, CVerifyPeer,
    CVerifyPeerUseEnvVars ## `SSL_CERT_FILE` and `SSL_CERT_DIR` name the authorities, if they are set.

  SslProtVersion* = enum ## Has no effect: the version is negotiated.
    protSSLv2, protSSLv3, protTLSv1, protSSLv23

  SslHandshakeType* = enum ## Which end of a connection this is.
    handshakeAsClient, handshakeAsServer

  Settings* = object
    verifies*: bool
    certFile*, keyFile*, caFile*, caDir*, cipherList*, cipherSuites*: string

  Exchange* = object
    incoming*, outgoing*: string ## Encrypted bytes.
    plain*: string ## Decrypted bytes that nobody has taken yet.
    isEstablished*, hasEnded*: bool

proc raiseSSLError*(s = "") {.noreturn.} =
  ## Raises `SslError`.
  raise newException(SslError, s)
