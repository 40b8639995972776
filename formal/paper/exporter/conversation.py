"""One running checker, and the exchange of questions and answers for a part."""

from collections.abc import Sequence
from pathlib import Path
from subprocess import PIPE, Popen, check_output

from exporter.emptiness import propose_empty
from exporter.messages import Answer, Question, counted
from exporter.records import Records
from nashcore_cli.errors import FalseClaim, NoVerdict


def missing_parts(checker: Path, rows: int, receipts: Path) -> list[int]:
    return list(map(int, check_output([checker, "missing", str(rows), receipts]).split()))


def answer(records: Records, questions: Sequence[Question]) -> list[Answer]:
    """A region without a record is claimed to be empty."""
    return [found or propose_empty(question) for question, found in zip(questions, records.find(questions))]


class Conversation:
    def __init__(self, checker: Path, rows: int, receipts: Path) -> None:
        self.rows = rows
        self.process = Popen([checker, "work", str(rows), receipts], stdin=PIPE, stdout=PIPE, text=True)

    def send(self, line: str) -> None:
        print(line, file=self.process.stdin, flush=True)

    def receive(self) -> str:
        line = self.process.stdout.readline() if self.process.stdout else ""
        if not line:
            raise NoVerdict(f"the checker stopped with exit code {self.process.wait()}")
        return line.strip()

    def ask(self, part: int) -> list[Question]:
        """Search a part. The checker then waits for `submit`."""
        self.send(str(part))
        return [Question.parse(self.receive(), self.rows) for _ in range(int(self.receive()))]

    def submit(self, answers: Sequence[Answer]) -> None:
        """The checker writes the part's receipt if it accepts them all."""
        self.send(counted(answer.message() for answer in answers))
        verdict, _, region = self.receive().partition(" ")
        if verdict != "accepted":
            what = f"the answer for {Question.parse(region, self.rows)}" if region else "surplus answers"
            raise FalseClaim(f"{self.rows} voters: the checker refuses {what}")

    def check(self, records: Records, part: int) -> list[Answer]:
        """The answers with which the part is accepted."""
        answers = answer(records, self.ask(part))
        self.submit(answers)
        return answers

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
