# Pragmas that packages include under this name. nimts has no runtime DLL, so most ask for nothing.

{.pragma: rtl.}
{.pragma: compilerRtl.}
{.pragma: inl, inline.}
{.pragma: benign, gcsafe.}
