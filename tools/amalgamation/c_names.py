"""Finds and renames the names that C source declares.

This is no parser: it knows a declarator by its brackets and by the token that follows. So it also
reads text that has not been preprocessed, such as the code for another host.
"""
from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from enum import Enum, auto

_COMMENT = r"/\*[\s\S]*?\*/|//.*"
_WORD = r""""(?:\\[\s\S]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+|->|\.\.\.|\S"""
_TOKEN = re.compile(f"{_COMMENT}|({_WORD})")
_TOKEN_OUTSIDE_DIRECTIVES = re.compile(rf"{_COMMENT}|#(?:{_COMMENT}|\\\n|.)*|({_WORD})")

_KEYWORDS = {"struct", "union", "enum", "alignas", "static_assert"}
_AFTER_A_DECLARATOR = set("([{=:;,)}")


class _Scope(Enum):
    FILE = auto()
    MEMBERS = auto()
    ENUMERATORS = auto()
    INITIALISER = auto()
    OTHER = auto()


def _scope_opened(current: _Scope, before: list[str], bracket: str, after: str) -> _Scope:
    if bracket == "(" and after == "*" and current != _Scope.INITIALISER:  # as in (*name)(void)
        return current
    if bracket == "{" and "enum" in before:
        return _Scope.ENUMERATORS
    if bracket == "{" and ("struct" in before or "union" in before):
        return _Scope.MEMBERS
    return _Scope.OTHER


def _declarators(text: str) -> Iterator[tuple[re.Match[str], _Scope]]:
    tokens = [token for token in _TOKEN_OUTSIDE_DIRECTIVES.finditer(text) if token[1]]
    words = ["", "", *(token[1] for token in tokens), "", ""]
    scopes = [_Scope.FILE]
    for i, token in enumerate(tokens):
        *before, word, after, after_that = words[i:i + 5]
        if word in (",", ";", "}") and scopes[-1] == _Scope.INITIALISER:
            scopes.pop()
        if word in ("(", "[", "{"):
            scopes.append(_scope_opened(scopes[-1], before, word, after))
        elif word in (")", "]", "}") and len(scopes) > 1:
            scopes.pop()
        elif word == "=" and scopes[-1] in (_Scope.FILE, _Scope.ENUMERATORS):
            scopes.append(_Scope.INITIALISER)
        elif (word[0].isalpha() and word not in _KEYWORDS and after in _AFTER_A_DECLARATOR
              and (after, after_that) != ("(", "*")):
            is_tag = before[-1] in ("struct", "union", "enum") and after == "{"
            yield token, _Scope.FILE if is_tag else scopes[-1]


def file_scope_names(text: str) -> set[str]:
    """Functions, variables, types, tags and enumerators."""
    return {token[1] for token, scope in _declarators(text)
            if scope in (_Scope.FILE, _Scope.ENUMERATORS)}


def extern_names(text: str) -> set[str]:
    return file_scope_names("".join(re.findall(r"^extern\b[^;{]*;", text, re.MULTILINE)))


def struct_tags(text: str) -> set[str]:
    return set(re.findall(r"\bstruct (\w+) \*", text))


def macro_names(text: str) -> set[str]:
    return set(re.findall(r"^# *define +(\w+)", text, re.MULTILINE))


def member_names(text: str) -> set[str]:
    declared = {token[1] for token, scope in _declarators(text) if scope == _Scope.MEMBERS}
    return declared | set(re.findall(r"(?:\.|->)(\w+)", text))


def rename(text: str, new_names: Mapping[str, str]) -> str:
    """Leaves members, strings and comments as they are."""
    members = {token.start() for token, scope in _declarators(text) if scope == _Scope.MEMBERS}

    def replace(token: re.Match[str]) -> str:
        at = token.start()
        is_member = at in members or text.endswith((".", "->"), 0, at)
        return token[0] if is_member else new_names.get(token[0], token[0])

    return _TOKEN.sub(replace, text)
