## A macro for each element of HTML and MathML, which builds its text: `a(href = "/", "home")`.
## Named arguments are attributes and the others content. Nothing is escaped.

import macros, private/attributenames

proc element(tag: string, arguments: NimNode, isEmpty = false): NimNode =
  var attributes, content: seq[NimNode] = @[]
  for argument in arguments:
    if argument.kind == nnkExprEqExpr:
      attributes.add [newLit(' ' & attributeName(argument[0]) & "=\""), newCall("$", argument[1]), newLit("\"")]
    elif isEmpty: error("the element " & tag & " cannot have content", argument)
    else: content.add newCall("$", argument)
  let rest = if isEmpty: @[newLit(" />")] else: newLit(">") & content & newLit("</" & tag & '>')
  result = newLit('<' & tag)
  for piece in attributes & rest: result = infix(result, "&", piece)

macro a*(e: varargs[untyped]): untyped =
  ## The `a` element.
  element("a", e)

macro abbr*(e: varargs[untyped]): untyped =
  ## The `abbr` element.
  element("abbr", e)

macro address*(e: varargs[untyped]): untyped =
  ## The `address` element.
  element("address", e)

macro area*(e: varargs[untyped]): untyped =
  ## The `area` element.
  element("area", e, isEmpty = true)

macro article*(e: varargs[untyped]): untyped =
  ## The `article` element.
  element("article", e)

macro aside*(e: varargs[untyped]): untyped =
  ## The `aside` element.
  element("aside", e)

macro audio*(e: varargs[untyped]): untyped =
  ## The `audio` element.
  element("audio", e)

macro b*(e: varargs[untyped]): untyped =
  ## The `b` element.
  element("b", e)

macro base*(e: varargs[untyped]): untyped =
  ## The `base` element.
  element("base", e, isEmpty = true)

macro bdi*(e: varargs[untyped]): untyped =
  ## The `bdi` element.
  element("bdi", e)

macro bdo*(e: varargs[untyped]): untyped =
  ## The `bdo` element.
  element("bdo", e)

macro big*(e: varargs[untyped]): untyped =
  ## The `big` element.
  element("big", e)

macro blockquote*(e: varargs[untyped]): untyped =
  ## The `blockquote` element.
  element("blockquote", e)

macro body*(e: varargs[untyped]): untyped =
  ## The `body` element.
  element("body", e)

macro br*(e: varargs[untyped]): untyped =
  ## The `br` element.
  element("br", e, isEmpty = true)

macro button*(e: varargs[untyped]): untyped =
  ## The `button` element.
  element("button", e)

macro canvas*(e: varargs[untyped]): untyped =
  ## The `canvas` element.
  element("canvas", e)

macro caption*(e: varargs[untyped]): untyped =
  ## The `caption` element.
  element("caption", e)

macro center*(e: varargs[untyped]): untyped =
  ## The `center` element.
  element("center", e)

macro cite*(e: varargs[untyped]): untyped =
  ## The `cite` element.
  element("cite", e)

macro code*(e: varargs[untyped]): untyped =
  ## The `code` element.
  element("code", e)

macro col*(e: varargs[untyped]): untyped =
  ## The `col` element.
  element("col", e, isEmpty = true)

macro colgroup*(e: varargs[untyped]): untyped =
  ## The `colgroup` element.
  element("colgroup", e)

macro data*(e: varargs[untyped]): untyped =
  ## The `data` element.
  element("data", e)

macro datalist*(e: varargs[untyped]): untyped =
  ## The `datalist` element.
  element("datalist", e)

macro dd*(e: varargs[untyped]): untyped =
  ## The `dd` element.
  element("dd", e)

macro del*(e: varargs[untyped]): untyped =
  ## The `del` element.
  element("del", e)

macro details*(e: varargs[untyped]): untyped =
  ## The `details` element.
  element("details", e)

macro dfn*(e: varargs[untyped]): untyped =
  ## The `dfn` element.
  element("dfn", e)

macro dialog*(e: varargs[untyped]): untyped =
  ## The `dialog` element.
  element("dialog", e)

macro `div`*(e: varargs[untyped]): untyped =
  ## The `div` element.
  element("div", e)

macro dl*(e: varargs[untyped]): untyped =
  ## The `dl` element.
  element("dl", e)

macro dt*(e: varargs[untyped]): untyped =
  ## The `dt` element.
  element("dt", e)

macro em*(e: varargs[untyped]): untyped =
  ## The `em` element.
  element("em", e)

macro embed*(e: varargs[untyped]): untyped =
  ## The `embed` element.
  element("embed", e, isEmpty = true)

macro fieldset*(e: varargs[untyped]): untyped =
  ## The `fieldset` element.
  element("fieldset", e)

macro figure*(e: varargs[untyped]): untyped =
  ## The `figure` element.
  element("figure", e)

macro figcaption*(e: varargs[untyped]): untyped =
  ## The `figcaption` element.
  element("figcaption", e)

macro footer*(e: varargs[untyped]): untyped =
  ## The `footer` element.
  element("footer", e)

macro form*(e: varargs[untyped]): untyped =
  ## The `form` element.
  element("form", e)

macro h1*(e: varargs[untyped]): untyped =
  ## The `h1` element.
  element("h1", e)

macro h2*(e: varargs[untyped]): untyped =
  ## The `h2` element.
  element("h2", e)

macro h3*(e: varargs[untyped]): untyped =
  ## The `h3` element.
  element("h3", e)

macro h4*(e: varargs[untyped]): untyped =
  ## The `h4` element.
  element("h4", e)

macro h5*(e: varargs[untyped]): untyped =
  ## The `h5` element.
  element("h5", e)

macro h6*(e: varargs[untyped]): untyped =
  ## The `h6` element.
  element("h6", e)

macro head*(e: varargs[untyped]): untyped =
  ## The `head` element.
  element("head", e)

macro header*(e: varargs[untyped]): untyped =
  ## The `header` element.
  element("header", e)

macro html*(e: varargs[untyped]): untyped =
  ## The `html` element.
  element("html", e)

macro hr*(e: varargs[untyped]): untyped =
  ## The `hr` element.
  element("hr", e, isEmpty = true)

macro i*(e: varargs[untyped]): untyped =
  ## The `i` element.
  element("i", e)

macro iframe*(e: varargs[untyped]): untyped =
  ## The `iframe` element.
  element("iframe", e)

macro img*(e: varargs[untyped]): untyped =
  ## The `img` element.
  element("img", e, isEmpty = true)

macro input*(e: varargs[untyped]): untyped =
  ## The `input` element.
  element("input", e, isEmpty = true)

macro ins*(e: varargs[untyped]): untyped =
  ## The `ins` element.
  element("ins", e)

macro kbd*(e: varargs[untyped]): untyped =
  ## The `kbd` element.
  element("kbd", e)

macro keygen*(e: varargs[untyped]): untyped =
  ## The `keygen` element.
  element("keygen", e, isEmpty = true)

macro label*(e: varargs[untyped]): untyped =
  ## The `label` element.
  element("label", e)

macro legend*(e: varargs[untyped]): untyped =
  ## The `legend` element.
  element("legend", e)

macro li*(e: varargs[untyped]): untyped =
  ## The `li` element.
  element("li", e)

macro link*(e: varargs[untyped]): untyped =
  ## The `link` element.
  element("link", e, isEmpty = true)

macro main*(e: varargs[untyped]): untyped =
  ## The `main` element.
  element("main", e)

macro map*(e: varargs[untyped]): untyped =
  ## The `map` element.
  element("map", e)

macro mark*(e: varargs[untyped]): untyped =
  ## The `mark` element.
  element("mark", e)

macro marquee*(e: varargs[untyped]): untyped =
  ## The `marquee` element.
  element("marquee", e)

macro meta*(e: varargs[untyped]): untyped =
  ## The `meta` element.
  element("meta", e, isEmpty = true)

macro meter*(e: varargs[untyped]): untyped =
  ## The `meter` element.
  element("meter", e)

macro nav*(e: varargs[untyped]): untyped =
  ## The `nav` element.
  element("nav", e)

macro noscript*(e: varargs[untyped]): untyped =
  ## The `noscript` element.
  element("noscript", e)

macro `object`*(e: varargs[untyped]): untyped =
  ## The `object` element.
  element("object", e)

macro ol*(e: varargs[untyped]): untyped =
  ## The `ol` element.
  element("ol", e)

macro optgroup*(e: varargs[untyped]): untyped =
  ## The `optgroup` element.
  element("optgroup", e)

macro option*(e: varargs[untyped]): untyped =
  ## The `option` element.
  element("option", e)

macro output*(e: varargs[untyped]): untyped =
  ## The `output` element.
  element("output", e)

macro p*(e: varargs[untyped]): untyped =
  ## The `p` element.
  element("p", e)

macro param*(e: varargs[untyped]): untyped =
  ## The `param` element.
  element("param", e, isEmpty = true)

macro picture*(e: varargs[untyped]): untyped =
  ## The `picture` element.
  element("picture", e)

macro pre*(e: varargs[untyped]): untyped =
  ## The `pre` element.
  element("pre", e)

macro progress*(e: varargs[untyped]): untyped =
  ## The `progress` element.
  element("progress", e)

macro q*(e: varargs[untyped]): untyped =
  ## The `q` element.
  element("q", e)

macro rb*(e: varargs[untyped]): untyped =
  ## The `rb` element.
  element("rb", e)

macro rp*(e: varargs[untyped]): untyped =
  ## The `rp` element.
  element("rp", e)

macro rt*(e: varargs[untyped]): untyped =
  ## The `rt` element.
  element("rt", e)

macro rtc*(e: varargs[untyped]): untyped =
  ## The `rtc` element.
  element("rtc", e)

macro ruby*(e: varargs[untyped]): untyped =
  ## The `ruby` element.
  element("ruby", e)

macro s*(e: varargs[untyped]): untyped =
  ## The `s` element.
  element("s", e)

macro samp*(e: varargs[untyped]): untyped =
  ## The `samp` element.
  element("samp", e)

macro script*(e: varargs[untyped]): untyped =
  ## The `script` element.
  element("script", e)

macro section*(e: varargs[untyped]): untyped =
  ## The `section` element.
  element("section", e)

macro select*(e: varargs[untyped]): untyped =
  ## The `select` element.
  element("select", e)

macro slot*(e: varargs[untyped]): untyped =
  ## The `slot` element.
  element("slot", e)

macro small*(e: varargs[untyped]): untyped =
  ## The `small` element.
  element("small", e)

macro source*(e: varargs[untyped]): untyped =
  ## The `source` element.
  element("source", e, isEmpty = true)

macro span*(e: varargs[untyped]): untyped =
  ## The `span` element.
  element("span", e)

macro strong*(e: varargs[untyped]): untyped =
  ## The `strong` element.
  element("strong", e)

macro style*(e: varargs[untyped]): untyped =
  ## The `style` element.
  element("style", e)

macro sub*(e: varargs[untyped]): untyped =
  ## The `sub` element.
  element("sub", e)

macro summary*(e: varargs[untyped]): untyped =
  ## The `summary` element.
  element("summary", e)

macro sup*(e: varargs[untyped]): untyped =
  ## The `sup` element.
  element("sup", e)

macro table*(e: varargs[untyped]): untyped =
  ## The `table` element.
  element("table", e)

macro tbody*(e: varargs[untyped]): untyped =
  ## The `tbody` element.
  element("tbody", e)

macro td*(e: varargs[untyped]): untyped =
  ## The `td` element.
  element("td", e)

macro `template`*(e: varargs[untyped]): untyped =
  ## The `template` element.
  element("template", e)

macro textarea*(e: varargs[untyped]): untyped =
  ## The `textarea` element.
  element("textarea", e)

macro tfoot*(e: varargs[untyped]): untyped =
  ## The `tfoot` element.
  element("tfoot", e)

macro th*(e: varargs[untyped]): untyped =
  ## The `th` element.
  element("th", e)

macro thead*(e: varargs[untyped]): untyped =
  ## The `thead` element.
  element("thead", e)

macro time*(e: varargs[untyped]): untyped =
  ## The `time` element.
  element("time", e)

macro title*(e: varargs[untyped]): untyped =
  ## The `title` element.
  element("title", e)

macro tr*(e: varargs[untyped]): untyped =
  ## The `tr` element.
  element("tr", e)

macro track*(e: varargs[untyped]): untyped =
  ## The `track` element.
  element("track", e, isEmpty = true)

macro tt*(e: varargs[untyped]): untyped =
  ## The `tt` element.
  element("tt", e)

macro u*(e: varargs[untyped]): untyped =
  ## The `u` element.
  element("u", e)

macro ul*(e: varargs[untyped]): untyped =
  ## The `ul` element.
  element("ul", e)

macro `var`*(e: varargs[untyped]): untyped =
  ## The `var` element.
  element("var", e)

macro video*(e: varargs[untyped]): untyped =
  ## The `video` element.
  element("video", e)

macro wbr*(e: varargs[untyped]): untyped =
  ## The `wbr` element.
  element("wbr", e, isEmpty = true)

macro portal*(e: varargs[untyped]): untyped =
  ## The `portal` element.
  element("portal", e)

macro math*(e: varargs[untyped]): untyped =
  ## The `math` element.
  element("math", e)

macro maction*(e: varargs[untyped]): untyped =
  ## The `maction` element.
  element("maction", e)

macro menclose*(e: varargs[untyped]): untyped =
  ## The `menclose` element.
  element("menclose", e)

macro merror*(e: varargs[untyped]): untyped =
  ## The `merror` element.
  element("merror", e)

macro mfenced*(e: varargs[untyped]): untyped =
  ## The `mfenced` element.
  element("mfenced", e)

macro mfrac*(e: varargs[untyped]): untyped =
  ## The `mfrac` element.
  element("mfrac", e)

macro mglyph*(e: varargs[untyped]): untyped =
  ## The `mglyph` element.
  element("mglyph", e)

macro mi*(e: varargs[untyped]): untyped =
  ## The `mi` element.
  element("mi", e)

macro mlabeledtr*(e: varargs[untyped]): untyped =
  ## The `mlabeledtr` element.
  element("mlabeledtr", e)

macro mmultiscripts*(e: varargs[untyped]): untyped =
  ## The `mmultiscripts` element.
  element("mmultiscripts", e)

macro mn*(e: varargs[untyped]): untyped =
  ## The `mn` element.
  element("mn", e)

macro mo*(e: varargs[untyped]): untyped =
  ## The `mo` element.
  element("mo", e)

macro mover*(e: varargs[untyped]): untyped =
  ## The `mover` element.
  element("mover", e)

macro mpadded*(e: varargs[untyped]): untyped =
  ## The `mpadded` element.
  element("mpadded", e)

macro mphantom*(e: varargs[untyped]): untyped =
  ## The `mphantom` element.
  element("mphantom", e)

macro mroot*(e: varargs[untyped]): untyped =
  ## The `mroot` element.
  element("mroot", e)

macro mrow*(e: varargs[untyped]): untyped =
  ## The `mrow` element.
  element("mrow", e)

macro ms*(e: varargs[untyped]): untyped =
  ## The `ms` element.
  element("ms", e)

macro mspace*(e: varargs[untyped]): untyped =
  ## The `mspace` element.
  element("mspace", e)

macro msqrt*(e: varargs[untyped]): untyped =
  ## The `msqrt` element.
  element("msqrt", e)

macro mstyle*(e: varargs[untyped]): untyped =
  ## The `mstyle` element.
  element("mstyle", e)

macro msub*(e: varargs[untyped]): untyped =
  ## The `msub` element.
  element("msub", e)

macro msubsup*(e: varargs[untyped]): untyped =
  ## The `msubsup` element.
  element("msubsup", e)

macro msup*(e: varargs[untyped]): untyped =
  ## The `msup` element.
  element("msup", e)

macro mtable*(e: varargs[untyped]): untyped =
  ## The `mtable` element.
  element("mtable", e)

macro mtd*(e: varargs[untyped]): untyped =
  ## The `mtd` element.
  element("mtd", e)

macro mtext*(e: varargs[untyped]): untyped =
  ## The `mtext` element.
  element("mtext", e)

macro munder*(e: varargs[untyped]): untyped =
  ## The `munder` element.
  element("munder", e)

macro munderover*(e: varargs[untyped]): untyped =
  ## The `munderover` element.
  element("munderover", e)

macro semantics*(e: varargs[untyped]): untyped =
  ## The `semantics` element.
  element("semantics", e)

macro annotation*(e: varargs[untyped]): untyped =
  ## The `annotation` element.
  element("annotation", e)

macro `annotation-xml`*(e: varargs[untyped]): untyped =
  ## The `annotation-xml` element.
  element("annotation-xml", e)
