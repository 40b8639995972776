"""Words in headings, in the languages that we know. They add to the evidence of the cells.

A word that is missing here must lead to a question, and never to another reading.
"""

import re
import unicodedata
from functools import lru_cache

_FILLERS = """
    a an the of your my our full first last second third fourth fifth sixth st nd rd th er re eme e o
    de du des del di da do der die das la le el il ihr ihre dein deine votre vos tu su sus per n num
    given erste erster zweite zweiter dritte dritter premier premiere deuxieme troisieme primera
    segunda tercera
    in letzte"""


def _plain(text: str) -> str:
    bare = (c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(bare))


FILLERS = frozenset(_FILLERS.split())
_FIRST = re.compile("[A-Za-z]+")


@lru_cache(maxsize=1 << 15)
def tokens(heading: str) -> tuple[str, ...]:
    """A heading's words, without case, accents, numbers, articles and ordinals."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:300])
    return tuple(word for word in re.findall(r"[^\W\d_]+", _plain(spaced)) if word not in FILLERS)


class Words:
    def __init__(self, text: str) -> None:
        self.words = frozenset(_plain(text).split())
        self.starts = {word[:3] for word in self.words | FILLERS}
        self.unspaced = [word for word in self.words if unicodedata.east_asian_width(word[0]) == "W"]

    def __or__(self, other: "Words") -> "Words":
        return Words(" ".join(self.words | other.words))

    def _has(self, word: str) -> bool:
        return word in self.words or (len(word) > 3 and word[-1] == "s" and word[:-1] in self.words)

    def name(self, heading: str) -> bool:
        """The heading consists of these words."""
        return bool(tokens(heading)) and all(map(self._has, tokens(heading)))

    def may_open(self, start: str) -> bool:
        """A quick test of a text's first three characters. It holds if `name` holds for the text."""
        if not (first := _FIRST.match(start)) or not start.isascii():
            return not start[0].isdigit()
        word = first[0].lower()
        return word in self.starts if first.end() == 3 else self._has(word) or word in FILLERS

    def within(self, heading: str) -> bool:
        return any(map(self._has, tokens(heading))) or (
            not heading.isascii() and any(word in heading for word in self.unspaced)
        )


IDS = Words(
    "id voterid userid uuid uid nr no number numero nummer token key code index unnamed номер 番号 编号"
)
PEOPLE = Words(
    """voter name member participant respondent user username person student employee delegate resident
    who attendee author surname email mail address wähler wählerin teilnehmer teilnehmerin mitglied
    vorname nachname adresse nom prénom votant électeur membre courriel nombre votante elector
    participante miembro correo electrónico nome eleitor elettore partecipante naam kiezer deelnemer
    lid wyborca uczestnik imię nazwisko głosujący volič jméno namn navn väljare nimi név szavazó
    seçmen isim избиратель участник имя фио виборець όνομα نام الاسم שם 名前 氏名 投票者 回答者
    メールアドレス 姓名 投票人 选民 이름 투표자"""
)
TIMES = Words(
    """time timestamp date datetime start started end ended completion submitted submission created
    updated modified recorded at zeit zeitstempel datum startzeit horodateur heure fecha hora marca
    temporal data carimbo tijdstempel tijd sygnatura czasowa время дата отметка времени タイムスタンプ
    日時 时间 时间戳记 타임스탬프"""
)
REMARKS = Words(
    """remark comment note feedback reason why suggestion any other additional else anything kommentar
    kommentare bemerkung bemerkungen anmerkung anmerkungen notiz commentaire remarque comentario
    observaciones observações commento commenti opmerking opmerkingen uwagi komentarz kommentti
    комментарий примечание 備考 コメント 备注 비고"""
)
CONSENT = Words(
    """consent agree accept confirm term privacy gdpr newsletter subscribe valid invalid spoiled
    eligible verified complete completed finished attending present absent voted abstain abstained
    abstention einwilligung zustimmung datenschutz gültig anwesend enthaltung consentement
    consentimiento zgoda согласие 同意 paid dues fee registered attend attended proxy signed rsvp quorum
    bezahlt"""
)
BOOKKEEPING = Words(
    """precinct ward district department group poll survey response collector session status progress
    duration second page language locale seed ip browser device source channel age gender sex city
    country region zip postcode postal phone telephone mobile year location latitude longitude type
    network distribution alter geschlecht sprache telefon plz bezirk abteilung gruppe langue téléphone
    ville edad idioma teléfono wiek płeć возраст 年齢 年龄
    round batch tabulator style wave version custom lastpage seite hash cast record"""
)
WEIGHTS = Words(
    """weight weighting count frequency freq multiplicity gewicht gewichtung stimmgewicht anzahl
    häufigkeit poids pondération effectif peso ponderación frecuencia waga váha vikt vægt vekt paino
    súly ağırlık вес 重み 权重 가중치"""
)
AMOUNTS = Words(
    """share stake amount balance power holding unit point
    anteile aktien stimmen voix part action acciones udziały"""
)
VOTES = Words(
    """ballot vote approval approved approve choice pick selection selected preference pref rank
    ranking answer choose select favourite favorite stimme wahl auswahl wunsch antwort choix bulletin réponse
    voto elección respuesta preferencia escolha scelta preferenza keuze stem głos wybór hlas volba
    röst valinta szavazat oy голос выбор 投票 選択 选择 선택"""
)
CANDIDATES = Words(
    """candidate option alternative project proposal nominee item statement kandidat kandidaten
    kandidatin optionen projekt projekte vorschlag candidat projet proposition candidato opción
    opciones proyecto propuesta opção projeto opzione progetto kandidaat optie kandydat opcja ehdokas
    jelölt aday кандидат вариант проект 候補 候補者 選択肢 候选人 选项 후보"""
)
RACES = Words("race contest question election office position category poll frage amt pregunta cargo scrutin")
AVERAGES = Words(
    "average avg mean percent percentage mittelwert durchschnitt prozent moyenne promedio średnia"
)
TOTALS = Words(
    """total subtotal grand sum count tally result vote approval summe gesamt insgesamt anzahl ergebnis
    somme totaux décompte suma totale totali soma totaal som aantal razem łącznie celkem summa totalt
    yhteensä összesen toplam итого всего сумма σύνολο المجموع جمع 合計 計 合计 总计 합계
    winner elected gewinner gagnant ganador"""
)
# What is voted on, where a table has a row for each of them.
THINGS = Words("slot day when topic talk title book film movie idea dish place venue termin tag créneau jour")
SUBMITTED = Words(
    """timestamp submitted submission created completion completed recorded start started end voted cast
    zeitstempel horodateur marca carimbo tijdstempel"""
)
VOID = Words(
    """invalid spoiled spoilt rejected void voided deleted cancelled canceled revoked retracted duplicate
    superseded replaced disqualified test preview spam draft ungültig ungueltig nul nulo annulé nieważny"""
)
VALIDITY = Words("valid eligible verified counted active current latest gültig")
ANONYMOUS = Words("anonymous anon unknown guest anonym anonyme anónimo anoniem anonimowy аноним 匿名")
BALLOTS = VOTES | CANDIDATES
_VOTERS = PEOPLE | IDS
_BESIDE = _VOTERS | TIMES | REMARKS | CONSENT | BOOKKEEPING
_QUALIFIED = _BESIDE | BALLOTS | Words("disagree")
_IDENTITY = _VOTERS | Words("ballot response vote submission")


def names_voters(heading: str) -> bool:
    return _IDENTITY.name(heading) and _VOTERS.within(heading)


def names_candidates(heading: str) -> bool:
    return BALLOTS.name(heading) or (CANDIDATES.within(heading) and (CANDIDATES | _VOTERS).name(heading))


def is_beside(heading: str) -> bool:
    """The heading is that of a column which stands beside the votes."""
    if heading in ("#", "№"):
        return True
    return _QUALIFIED.name(heading) and _BESIDE.within(heading) and not names_candidates(heading)


def mentions_beside(heading: str) -> bool:
    return _BESIDE.within(heading)


def is_question(heading: str) -> bool:
    return bool(re.search(r"[?？؟¿]|[:：]$", heading)) and len(heading) > 3


def is_known(heading: str) -> bool:
    return is_beside(heading) or names_candidates(heading) or WEIGHTS.name(heading)
