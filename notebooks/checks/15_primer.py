"""The primer: linear algebra and NumPy."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mdslab.inputs.arrays import Matrix
from mdslab.workbook import Exercise
from mdslab.workbook.judging.verdict import UNTRIED, Verdict


class Question(NamedTuple):
    """A question of the self-test, with its section and the first chapter to need that."""

    number: int
    answer: int
    section: str
    chapter: int

    @property
    def advice(self) -> str:
        return f"Read “{self.section}” below, before chapter {self.chapter}."

    @property
    def linked_advice(self) -> str:
        link = f"[{self.section}](#{self.section.replace(' ', '-')})"
        return f"Question {self.number}: read {link}, before chapter {self.chapter}."


FIRST_PART = (
    Question(1, 10, "Shapes and products", 2),
    Question(2, 9, "Broadcasting and outer products", 2),
    Question(3, 15, "Inner products and lengths", 2),
    Question(4, 4, "Eigenvectors", 3),
    Question(5, 3, "Projection and least squares", 3),
)
SECOND_PART = (
    Question(6, 21, "Trace and the Frobenius norm", 3),
    Question(7, 5, "Orthogonal matrices and the SVD", 3),
    Question(8, 2, "The pseudo-inverse", 4),
)
# Saved notebooks of earlier releases ask all of these in one list.
IN_ONE_PART = (
    *FIRST_PART,
    *SECOND_PART[:2],
    Question(8, 6, "Gradients", 4),
    Question(9, 2, "The pseudo-inverse", 4),
)


@dataclass(frozen=True, kw_only=True)
class SelfTest(Exercise):
    """A test that counts as done once it is taken. Its reply names the sections to read."""

    questions: tuple[Question, ...]

    def judge(self, given: Any) -> Verdict:
        is_list = isinstance(given, list | tuple) or np.ndim(given) == 1
        if given is ... or (is_list and len(given) > 0 and all(one is ... for one in given)):
            return UNTRIED
        questions = self.questions
        if is_list and questions == FIRST_PART and len(given) == len(IN_ONE_PART):
            questions = IN_ONE_PART
        if not is_list or len(given) != len(questions):
            return Verdict("wrong", _wrong_length(questions))
        pairs = zip(given, questions, strict=True)
        gaps = [question for one, question in pairs if not _is_number(one, question.answer)]
        if not gaps:
            return Verdict("right", "You knew every answer, so you need no section for these.")
        message = "The test counts as done. You missed some, which is normal: see these sections."
        return Verdict("right", message, "\n".join(gap.linked_advice for gap in gaps))


def _wrong_length(questions: tuple[Question, ...]) -> str:
    return f'Give a list of {len(questions)} answers. Write "?" for each that you do not know.'


def _self_test(questions: tuple[Question, ...]) -> SelfTest:
    return SelfTest(
        hint=(
            "This test only finds the sections that will help you. You may go on with any result.",
            "Each section explains its question. Try the test again when you have read them.",
        ),
        answer=[question.answer for question in questions],
        slips={_wrong_length(questions): [question.answer for question in questions[1:]]},
        questions=questions,
    )


def _is_number(given: Any, wanted: int) -> bool:
    try:
        return bool(np.isclose(float(given), wanted))
    except (TypeError, ValueError):
        return False


def _tables_with_zeros() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(0)
    tables: list[Any] = [[[0, 2], [4, 0]], [[0, 1, 0], [1, 0, 5], [0, 5, 0]]]
    tables += [rng.uniform(0, 3, shape) * rng.integers(0, 2, shape) for shape in [(3, 4), (6, 6)]]
    return [(np.array(table),) for table in tables]


def _reciprocals(table: Matrix) -> Matrix:
    return np.asarray(np.divide(1, table, out=np.zeros(table.shape), where=table > 0))


def _tables() -> list[tuple[Matrix]]:
    rng = np.random.default_rng(1)
    tables: list[Any] = [[[1, 3], [4, 8]], [[1, 2, 6], [0, 1, 1]]]
    tables += [rng.normal(5, 3, shape) for shape in [(4, 4), (5, 2), (1, 6)]]
    return [(np.array(table),) for table in tables]


def _regressions() -> list[tuple[Matrix, ...]]:
    rng = np.random.default_rng(2)
    small = ([[1, 2], [0, 1]], [[1], [1]], [[1], [0]])
    trials = [tuple(np.array(matrix) for matrix in small)]
    for n, k, p in [(3, 3, 3), (4, 2, 2), (6, 3, 2)]:
        trials.append(tuple(rng.normal(size=shape) for shape in [(n, k), (k, p), (n, p)]))
    return trials


EXERCISES = {
    "self-test": _self_test(FIRST_PART),
    "self-test-second-part": _self_test(SECOND_PART),
    "product-and-sum": Exercise(
        hint=(
            "First find A @ B. Its entry (i, j) comes from row i of A and column j of B.",
            "The first row of A @ B is (1·2 + 2·0, 1·1 + 2·1). `axis=1` adds along each row.",
        ),
        answer=[5, 9],
        slips={
            "Those are the sums of the columns. `axis=1` adds along each row.": [8, 6],
            "Those are the row sums of `A * B`. The sign `@` means the matrix product.": [4, 0],
            "Those are the row sums of `B @ A`. Take rows from A, and columns from B.": [9, 3],
        },
    ),
    "masked-reciprocals": Exercise(
        hint=(
            "The mask is a comparison. It must be True where you may divide.",
            "With `positive = D > 0`, the entries that you need are `D[positive]`.",
        ),
        trials=_tables_with_zeros,
        answer=_reciprocals,
        slips={
            "Those are the entries of D themselves. Divide 1 by each positive one.": lambda d: d,
            "The entries below 1 are missing. They are positive too.": (
                lambda d: _reciprocals(d) * (d >= 1)
            ),
        },
    ),
    "subtract-row-means": Exercise(
        hint=(
            "`A.mean(axis=1)` has one number for each row. But it is a plain vector.",
            "A plain vector counts as a row. Make it a column with `[:, None]`, and subtract that.",
        ),
        trials=_tables,
        answer=lambda a: a - a.mean(axis=1)[:, None],
        slips={
            "That subtracts the means of the columns. Use `axis=1`.": lambda a: a - a.mean(axis=0),
            "That subtracts the mean of all entries. Use `axis=1`.": lambda a: a - a.mean(),
            "One possible cause: the means count as a row. Make them a column with `[:, None]`.": (
                lambda a: a - a.mean(axis=1)
            ),
        },
    ),
    "largest-inner-product": Exercise(
        hint=(
            "When are the two sides of the Cauchy–Schwarz inequality equal?",
            "y is a positive multiple of x. How long is x, and which multiple has length 6?",
        ),
        answer=[4, 2, 4],
        slips={
            "The direction is right, but the length is 3. It must be 6.": [2, 1, 2],
            "The direction is right, but the length is 18. It must be 6.": [12, 6, 12],
            "That vector makes the inner product smallest.": [-4, -2, -4],
            "That is the largest inner product. The question asks for the vector y.": 18,
        },
    ),
    "two-eigenvalues": Exercise(
        hint=(
            "Subtract λ from both entries on the diagonal, and set the determinant to zero.",
            "Solve (5 − λ)(2 − λ) − 2·2 = 0, which is λ² − 7λ + 6 = 0.",
        ),
        answer=[1, 6],
        slips={
            "The values are right. Give the smaller one first.": [6, 1],
            "That is the diagonal. The entries outside the diagonal count too.": [2, 5],
            "Check the signs: put each value back into your equation.": [-6, -1],
        },
    ),
    "closest-on-a-line": Exercise(
        hint=(
            "The projection is c times z, where c = zᵀy / zᵀz.",
            "zᵀy = 1·4 + 2·1 + 2·6, and zᵀz = 1 + 4 + 4.",
        ),
        answer=[2, 4, 4],
        slips={
            "That is the residual. The projection lies on the line.": [2, -3, 2],
            "That is zᵀy times z. Divide it by zᵀz.": [18, 36, 36],
            "One possible cause: dividing by the length of z. Divide by its square.": [6, 12, 12],
            "That is the number c. The projection is c times z.": 2,
        },
    ),
    "norm-by-traces": Exercise(
        hint=(
            "Use rule 1 with A = I and B = P. You need ‖I‖², ‖P‖² and tr P.",
            "I has seven ones. A plane has dimension 2. And ‖P‖² = tr(PᵀP), where PᵀP = P.",
        ),
        answer=5,
        slips={
            "One possible cause: the last term of rule 1 is missing.": 9,
            "One possible cause: the sign of the last term of rule 1. It is subtracted.": 13,
            "Check each term: ‖P‖² is tr P, not its square, and the last term is −2 tr P.": 7,
            "One possible cause: the term ‖P‖² is missing.": 3,
        },
    ),
    "two-singular-values": Exercise(
        hint=(
            "Compute MᵀM, and find its eigenvalues as in the worked example.",
            "MᵀM has the rows (13, 6) and (6, 4). Solve (13 − λ)(4 − λ) − 36 = 0.",
            "The singular values are the square roots of the two solutions.",
        ),
        answer=[4, 1],
        slips={
            "The values are right. Give the larger one first.": [1, 4],
            "Those are the eigenvalues of MᵀM. Take their square roots.": [16, 1],
            "Those are the eigenvalues of M. Start from MᵀM.": [2, 2],
        },
    ),
    "lowest-point": Exercise(
        hint=(
            "The gradient is 2Ax − 2b. Set it to zero.",
            "Solve the two equations 3x₁ + x₂ = 6 and x₁ + 2x₂ = 7.",
        ),
        answer=[1, 3],
        slips={
            "That solves Ax = 2b. Both terms of the gradient have a factor 2.": [2, 6],
            "That solves 2Ax = b. Both terms of the gradient have a factor 2.": [0.5, 1.5],
            "That solves Ax = −b. Check the sign.": [-1, -3],
            "That uses only the diagonal of A. The other entries count too.": [2, 3.5],
        },
    ),
    "squared-error-gradient": Exercise(
        hint=(
            "In the table, A stands between Xᵀ and X. What stands there in the squared error?",
            "In the table, C is all that follows Xᵀ in the second trace. In NumPy, Zᵀ is `Z.T`, "
            "and the matrix product is `@`.",
        ),
        trials=_regressions,
        answer=lambda z, x, y: 2 * z.T @ (z @ x - y),
        slips={
            "That is the result for C = Y. The second trace has another factor after Xᵀ.": (
                lambda z, x, y: 2 * z.T @ z @ x - 2 * y
            ),
            "That is half of the gradient.": lambda z, x, y: z.T @ (z @ x - y),
        },
    ),
    "shortest-solution": Exercise(
        hint=(
            "Find any one solution of Vx = b. You may choose one entry freely, so try x₂ = 0.",
            "The first row says x₁ − x₂ = 1, and the last row says x₃ − x₂ = −4.",
            "Now subtract the mean of your solution from each of its entries.",
        ),
        answer=[2, 1, -3],
        slips={
            "That is a solution, but not the shortest. Subtract its mean.": [1, 0, -4],
            "That solves Vx = b, but the entries must also add up to zero.": [0, -1, -5],
            "That solves Vx = b, but a shorter solution exists. Subtract the mean.": [5, 4, 0],
            "That is Vb. The question asks for a solution x of Vx = b.": [-2, 9, -7],
        },
    ),
}
