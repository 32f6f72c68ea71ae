## Decides on Windows whether a server's certificate is to be trusted.

from ../../strutils import split
import settings

type
  Certificate* = object ## `CERT_CONTEXT`
    encoding: uint32
    bytes: pointer
    size: uint32
    details, store: pointer

  Authorities* = object ## The system's own, unless some have been loaded.
    store, engine: pointer

  EngineOptions = object ## `CERT_CHAIN_ENGINE_CONFIG`, as of Windows 7
    size: uint32
    restricted: array[3, pointer]
    extraCount: uint32
    extraStores: pointer
    tuning: array[4, uint32]
    exclusiveRoot, exclusivePeople: pointer
  ChainOptions = object ## `CERT_CHAIN_PARA`
    size: uint32
    usage: tuple[kind: uint32, list: tuple[count: uint32, identifiers: ptr cstring]]
  ServerPolicy = object ## `SSL_EXTRA_CERT_CHAIN_POLICY_PARA`
    size, role, ignored: uint32
    hostname: WideCString
  Policy = object ## `CERT_CHAIN_POLICY_PARA`
    size, flags: uint32
    server: ptr ServerPolicy
  Verdict = object ## `CERT_CHAIN_POLICY_STATUS`
    size, error: uint32
    chain, element: int32
    details: pointer

{.push stdcall, importc, gcsafe, dynlib: "crypt32".}
proc CertOpenStore(provider: int; encoding: uint32; crypto: pointer; flags: uint32; argument: pointer): pointer
proc CertCloseStore(store: pointer; flags: uint32): cint
proc CryptStringToBinaryA(text: cstring; length, format: uint32; bytes: pointer; size, skipped, found: ptr uint32): cint
proc CertAddEncodedCertificateToStore(store: pointer; encoding: uint32; bytes: pointer; size, rule: uint32;
  added: pointer): cint
proc CertCreateCertificateChainEngine(options: ptr EngineOptions; engine: ptr pointer): cint
proc CertFreeCertificateChainEngine(engine: pointer)
proc CertGetCertificateChain(engine: pointer; certificate: ptr Certificate; time, store: pointer;
  options: ptr ChainOptions; flags: uint32; reserved: pointer; chain: ptr pointer): cint
proc CertVerifyCertificateChainPolicy(kind: int; chain: pointer; policy: ptr Policy; verdict: ptr Verdict): cint
proc CertFreeCertificateChain(chain: pointer)
proc CertFreeCertificateContext(certificate: ptr Certificate): cint
{.pop.}

proc `=copy`(a: var Authorities; b: Authorities) {.error.}

proc `=destroy`*(authorities: Authorities) =
  if authorities.engine != nil: CertFreeCertificateChainEngine(authorities.engine)
  if authorities.store != nil: discard CertCloseStore(authorities.store, 0)

proc load*(authorities: var Authorities; pemFile: string) =
  ## Trusts the certificates in the file, and no others.
  const (inMemory, base64, x509, addAlways) = (2, 1'u32, 1'u32, 4'u32)
  authorities.store = CertOpenStore(inMemory, 0, nil, 0, nil)
  let sections = readFile(pemFile).split("-----BEGIN CERTIFICATE-----")
  var isLoaded = sections.len > 1
  for section in sections[1 .. ^1]:
    let text = section.split("-----")[0]
    var (bytes, size) = (newString(text.len + 1), uint32(text.len))
    isLoaded = isLoaded and CryptStringToBinaryA(cstring text, size, base64, addr bytes[0], addr size, nil, nil) != 0 and
      CertAddEncodedCertificateToStore(authorities.store, x509, addr bytes[0], size, addAlways, nil) != 0
  var options = EngineOptions(size: uint32(sizeof(EngineOptions)), exclusiveRoot: authorities.store)
  if not isLoaded or CertCreateCertificateChainEngine(addr options, addr authorities.engine) == 0:
    raiseSSLError("loading the certificate authorities failed: " & pemFile)

proc judge*(authorities: Authorities; certificate: ptr Certificate; hostname: string): uint32 =
  ## Zero if `certificate` is good for that host, or else an error code. Releases the certificate.
  const (tlsPolicy, serverRole, untrusted) = (4, 2'u32, 0x800B_010B'u32)
  var serverUsage = cstring"1.3.6.1.5.5.7.3.1"
  var options = ChainOptions(size: uint32(sizeof(ChainOptions)), usage: (0'u32, (1'u32, addr serverUsage)))
  var chain: pointer = nil
  result = untrusted
  if CertGetCertificateChain(authorities.engine, certificate, nil, certificate.store, addr options, 0, nil, addr chain) != 0:
    let name = newWideCString(hostname)
    var server = ServerPolicy(size: uint32(sizeof(ServerPolicy)), role: serverRole)
    if hostname != "": server.hostname = name
    var policy = Policy(size: uint32(sizeof(Policy)), server: addr server)
    var verdict = Verdict(size: uint32(sizeof(Verdict)))
    if CertVerifyCertificateChainPolicy(tlsPolicy, chain, addr policy, addr verdict) != 0: result = verdict.error
    CertFreeCertificateChain(chain)
  discard CertFreeCertificateContext(certificate)
