// Code in braces, in some language like C. Only its end matters, so only what can hide a brace is told apart.

code        = OPEN_CODE (CODE_TEXT | CODE_SIGN | _inner_code)* CLOSE_CODE;
_inner_code = OPEN_INNER (CODE_TEXT | CODE_SIGN | _inner_code)* CLOSE_CODE;

token OPEN_CODE @shown("`{`") = "{" -> push(in_code);

mode in_code {
    token OPEN_INNER @shown("code") = "{" -> push(in_code);
    token CLOSE_CODE @shown("`}`")  = "}" -> pop;
    token CODE_TEXT @shown("code")
        = /[^{}"'\/\\]+/ | /"(\\(?s:.)|[^"\\\n])*"/ | /'(\\.|[^'\\\n])*'/ | /\/\/.*/ | /\/\*(?s:.)*?\*\// | /\\[{}]/;
    // A quote that is not closed on its line is an apostrophe, or starts a lifetime.
    token CODE_SIGN @shown("code")  = /["'\/\\]/;
}
