"""Hannanum's coarse tags, mapped onto the KAIST tags that they abbreviate.

Hannanum writes the first letter of a KAIST tag, or the first two, in upper case. The morpheme
restores most of the rest, since particles and endings are few.
"""

_DEFAULTS = {
    "ncn": "N NC",
    "nq": "NQ",
    "nbn": "NB",
    "nnc": "NN",
    "pvg": "P PV",
    "paa": "PA",
    "px": "PX",
    "mag": "M MA",
    "ii": "I II",
    "jxc": "J",
    "jp": "JP",
    "ecs": "E",
    "etm": "ET",
    "xsn": "X XS",
    "xp": "XP",
    "sy": "S",
    "f": "F",
}
_DEFAULT = {tag: kaist for kaist, tags in _DEFAULTS.items() for tag in tags.split()}

# Sejong has JC too, for conjunctive particles alone. Those, and 에, keep Sejong's reading.
_FORMS = {
    ("J JC", "jcs"): "이 가 께서",
    ("J JC", "jco"): "을 를 ㄹ",
    ("J JC", "jcm"): "의",
    ("J JC", "jca"): "에서 에게 께 한테 로 으로 로서 으로서 로부터 으로부터 처럼 보다",
    ("J", "jca"): "에",
    ("J", "jcj"): "와 과",
    ("E", "etm"): "ㄴ 은 는 ㄹ 을 던 다는 ㄴ다는 는다는 라는",
    ("E ET", "etn"): "기 ㅁ 음",
    ("E", "ep"): "었 았 였 ㅆ 겠 시",
    ("E", "ef"): "다 ㄴ다 는다 었다 았다 였다 ㅂ니다 습니다 어요 아요 요 죠 까 ㅂ니까 습니까",
    ("X XS", "xsv"): "하 되 시키 받 당하",
    ("X XS", "xsm"): "스럽 롭 답",
    ("X XS", "xsa"): "히",
    ("M", "mma"): "이 그 저 이런 그런 어느 어떤 한 두 세 모든 여러 각 새",
    ("M MA", "maj"): "그러나 그리고 그런데 그래서 하지만 따라서 또는 및",
    ("N", "nbn"): "것 수 등 데 뿐 때문 년 월 개 명",
    ("N", "npp"): "나 너 그 우리 저희 그녀",
    ("P", "px"): "않 못하",
    ("S", "sf"): ". ? !",
    ("S", "sp"): ", : ; ·",
    ("S", "sr"): "\" ' ( ) [ ] “ ” ‘ ’ 「 」 『 』 《 》 〈 〉",
}
_BY_FORM = {
    (tag, form): kaist
    for (tags, kaist), forms in _FORMS.items()
    for tag in tags.split()
    for form in forms.split()
}


def from_hannanum(form: str, tag: str, next_tag: str = "") -> str | None:
    """The KAIST tag for one of Hannanum's 9 or 22 tags, or None if Sejong's mapping serves.

    >>> from_hannanum("를", "J"), from_hannanum("이", "J", "E"), from_hannanum("와", "JC")
    ('jco', 'jp', None)
    """
    if tag == "J" and form == "이" and next_tag == "E":
        return "jp"
    return _BY_FORM.get((tag, form)) or _DEFAULT.get(tag)
