## Media types by file extension, for the common kinds of file. `register` adds others.

import private/textbytes

type MimeDB* = object ## A mapping between extensions and media types.
  registered: seq[(string, string)]

const mimes* = { ## The built-in pairs. For each type, the usual extension comes first.
  "txt": "text/plain", "text": "text/plain", "log": "text/plain", "conf": "text/plain", "html": "text/html",
  "htm": "text/html", "css": "text/css", "csv": "text/csv", "tsv": "text/tab-separated-values", "js": "text/javascript",
  "mjs": "text/javascript", "md": "text/markdown", "markdown": "text/markdown", "ics": "text/calendar",
  "vcf": "text/vcard", "vtt": "text/vtt", "rst": "text/x-rst", "c": "text/x-c", "h": "text/x-c", "nim": "text/nim",
  "nimf": "text/nim", "nims": "text/nim", "nimble": "text/nimble", "json": "application/json",
  "map": "application/json", "jsonld": "application/ld+json", "webmanifest": "application/manifest+json",
  "xml": "application/xml", "xsl": "application/xml", "xhtml": "application/xhtml+xml", "atom": "application/atom+xml",
  "rss": "application/rss+xml", "yaml": "application/yaml", "yml": "application/yaml", "toml": "application/toml",
  "sql": "application/sql", "wasm": "application/wasm", "pdf": "application/pdf", "rtf": "application/rtf",
  "ps": "application/postscript", "epub": "application/epub+zip", "doc": "application/msword",
  "xls": "application/vnd.ms-excel", "ppt": "application/vnd.ms-powerpoint",
  "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
  "odt": "application/vnd.oasis.opendocument.text", "ods": "application/vnd.oasis.opendocument.spreadsheet",
  "odp": "application/vnd.oasis.opendocument.presentation", "zip": "application/zip", "gz": "application/gzip",
  "bz2": "application/x-bzip2", "xz": "application/x-xz", "zst": "application/zstd", "tar": "application/x-tar",
  "7z": "application/x-7z-compressed", "rar": "application/vnd.rar", "jar": "application/java-archive",
  "apk": "application/vnd.android.package-archive", "deb": "application/vnd.debian.binary-package",
  "iso": "application/x-iso9660-image", "bin": "application/octet-stream", "exe": "application/x-msdownload",
  "dll": "application/x-msdownload", "msi": "application/x-msdownload", "sh": "application/x-sh",
  "torrent": "application/x-bittorrent", "m3u8": "application/vnd.apple.mpegurl",
  "eot": "application/vnd.ms-fontobject", "png": "image/png", "apng": "image/apng", "jpg": "image/jpeg",
  "jpeg": "image/jpeg", "gif": "image/gif", "bmp": "image/bmp", "webp": "image/webp", "avif": "image/avif",
  "heic": "image/heic", "svg": "image/svg+xml", "tiff": "image/tiff", "tif": "image/tiff", "ico": "image/x-icon",
  "mp3": "audio/mpeg", "wav": "audio/wav", "ogg": "audio/ogg", "oga": "audio/ogg", "opus": "audio/ogg",
  "flac": "audio/flac", "aac": "audio/aac", "m4a": "audio/mp4", "mid": "audio/midi", "midi": "audio/midi",
  "weba": "audio/webm", "mp4": "video/mp4", "mpeg": "video/mpeg", "mpg": "video/mpeg", "webm": "video/webm",
  "ogv": "video/ogg", "mov": "video/quicktime", "avi": "video/x-msvideo", "mkv": "video/x-matroska",
  "wmv": "video/x-ms-wmv", "ts": "video/mp2t", "3gp": "video/3gpp", "ttf": "font/ttf", "otf": "font/otf",
  "woff": "font/woff", "woff2": "font/woff2", "gltf": "model/gltf+json", "glb": "model/gltf-binary",
  "eml": "message/rfc822"}

func newMimetypes*(): MimeDB =
  ## The built-in mapping.
  MimeDB()

func getMimetype*(mimedb: MimeDB, ext: string, default = "text/plain"): string =
  ## The media type for `ext`, with or without its dot and in any letter case, or `default`.
  let wanted = ext.substr(ord(ext.at(0) == '.')).lowerAscii
  for (extension, mediaType) in mimedb.registered & @mimes:
    if extension == wanted: return mediaType
  default

func getExt*(mimedb: MimeDB, mimetype: string, default = "txt"): string =
  ## The usual extension for `mimetype`, without a dot, or `default`.
  let wanted = mimetype.lowerAscii
  for (extension, mediaType) in mimedb.registered & @mimes:
    if mediaType == wanted: return extension
  default

func register*(mimedb: var MimeDB, ext: string, mimetype: string) =
  ## Maps `ext` to `mimetype`, in place of what it meant before.
  assert ext.len > 0 and mimetype.len > 0, "the extension and the media type must not be empty"
  mimedb.registered.insert((ext.lowerAscii, mimetype.lowerAscii), 0)
