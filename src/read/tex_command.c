#include "read/tex_command.h"

#include "base/text.h"
#include "syntax/symbol.h"

static const char *const texts[][2] = {
    {", ; : > enspace thinspace medspace thickspace space nobreakspace xspace allowbreak", " "},
    {"quad qquad hfill hfil andalso and", "  "},
    {"\\ newline cr tabularnewline linebreak hline midrule toprule bottomrule smallskip medskip bigskip", "\n"},
    {"par newpage clearpage", "\n\n"},
    {"langle textlangle hopen", "⟨"},
    {"rangle textrangle hclose", "⟩"},
    {"llbracket hlsem lBrack textlbrackdbl", "⟦"},
    {"rrbracket hrsem rBrack textrbrackdbl", "⟧"},
    {"{ lbrace", "{"},
    {"} rbrace", "}"},
    {"lbrack", "["},
    {"rbrack", "]"},
    {"longrightarrow textrightarrow hto rightarrowtail twoheadrightarrow", "→"},
    {"Longrightarrow implies hstep Rrightarrow", "⇒"},
    {"heval", "⇓"},
    {"hrun vartriangleright", "▷"},
    {"longmapsto hmapsto", "↦"},
    {"longleftarrow", "←"},
    {"hgets coloneq colonequals Coloneqq", ":="},
    {"triangleq doteq defeq eqdef", "≡"},
    {"htimes ast textasteriskcentered texttimes cdotp", "*"},
    {"bmod mod %", "%"},
    {"leqslant leqq", "≤"},
    {"geqslant geqq", "≥"},
    {"lt textless", "<"},
    {"gt textgreater", ">"},
    {"colon", ":"},
    {"vert textbar lvert rvert", "|"},
    {"| Vert", "‖"},
    {"prime", "'"},
    {"#", "#"},
    {"&", "&"},
    {"_ textunderscore", "_"},
    {"$", "$"},
    {"textbackslash backslash", "\\"},
    {"textasciitilde", "~"},
    {"textasciicircum", "^"},
    {"cdots dots dotsc dotsb textellipsis", "…"},
    {"ddots", "⋮"},
    {"varnothing", "∅"},
    {"varepsilon", "ε"},
    {"varphi", "φ"},
    {"varrho", "ρ"},
};

static const char *const arguments[][2] = {
    {"text textrm textnormal texttt textsf textbf textit textsc textsl textup emph mbox hbox fbox mathrm mathbf mathsf "
     "mathtt "
     "mathit mathbb mathcal mathscr mathfrak mathnormal operatorname boldsymbol bm pmb underline boxed ensuremath "
     "mathop mathbin "
     "mathrel mathord mathopen mathclose smash hkw hconst hsem hname intertext shortintertext centerline mathclap "
     "mathllap "
     "mathrlap rlap llap widehat bar overline tilde hat",
     "w"},
    {"uncover visible alert structure", "vk"},
    {"textcolor colorbox scalebox rotatebox raisebox adjustbox", "odok"},
    {"resizebox", "sddk"},
    {"multicolumn", "ddk"},
    {"makebox framebox", "ook"},
    {"parbox", "odk"},
    {"shortstack", "ok"},
    {"hvar", "k"},
    {"hchar hcyrillic", "kd"},
    {"color", "vod"},
    {"hspace vspace label ref eqref cite footnote phantom hphantom vphantom includegraphics documentclass title author "
     "date "
     "pagestyle thispagestyle usetheme usefonttheme geometry kernHyps insertBetweenHyps mspace caption cline sout "
     "cancel "
     "invisible todo ebproofset mprset frametitle framesubtitle note graphicspath hypersetup lstset usetikzlibrary "
     "linespread end",
     "svod"},
    {"rule setlength addtolength setcounter fontsize setbeamertemplate newtheorem", "odd"},
    {"definecolor", "ddd"},
    {"kern mkern hskip vskip mskip", "l"},
    {"pause onslide", "vo"},
    {"! / - ( ) [ ] left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle "
     "scriptstyle "
     "scriptscriptstyle limits nolimits tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge tt "
     "bf it rm sf sc "
     "em cal ttfamily rmfamily sffamily bfseries itshape upshape scshape normalfont selectfont centering raggedright "
     "noindent "
     "indent nonumber notag relax strut mathstrut protect leavevmode maketitle allowdisplaybreaks displaybreak "
     "negthinspace "
     "makeatletter makeatother ignorespaces unskip global long begingroup endgroup bgroup egroup hfont hlabel hbegin "
     "hend hslide "
     "hhidebar hmistake hforeign fCenter EnableBpAbbreviations bottomAlignProof centerAlignProof normalAlignProof "
     "singleLine doubleLine "
     "solidLine dashedLine dottedLine alwaysSingleLine qed checkmark thickness",
     ""},
};

const char *tex_command_text(Arena *arena, const char *command) {
    for (size_t index = 0; index < COUNT_OF(texts); index++) {
        if (text_is_among(command, texts[index][0])) {
            return texts[index][1];
        }
    }
    if (text_equal(command, " ") || symbol_greek_letter(command)) {
        return *command == ' ' ? " " : symbol_greek_letter(command);
    }
    size_t length = 0;
    const Symbol *symbol = symbol_match(arena_format(arena, "\\%s", command), &length);
    return symbol && length == strlen(command) + 1 ? symbol->text : NULL;
}

const char *tex_command_arguments(const char *command) {
    for (size_t index = 0; index < COUNT_OF(arguments); index++) {
        if (text_is_among(command, arguments[index][0])) {
            return arguments[index][1];
        }
    }
    return NULL;
}
