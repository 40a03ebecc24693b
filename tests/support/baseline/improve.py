"""Local moves, each priced by a full evaluation."""

from collections.abc import Sequence

from tests.support.baseline.evaluation import Evaluate


def two_opt(evaluate: Evaluate, sequence: Sequence[int]) -> tuple[list[int], int]:
    """Try reversing every segment once, keeping each reversal that strictly improves."""
    best = list(sequence)
    makespan = evaluate(best)
    for i in range(len(best) - 1):
        for j in range(i + 1, len(best)):
            trial = best[:i] + best[i : j + 1][::-1] + best[j + 1 :]
            value = evaluate(trial)
            if value < makespan:
                best, makespan = trial, value
    return best, makespan


def best_insertion(evaluate: Evaluate, sequence: Sequence[int], job: int) -> tuple[int, int]:
    """Return the first best position for a job in a partial sequence, and the makespan."""
    values = [evaluate([*sequence[:at], job, *sequence[at:]]) for at in range(len(sequence) + 1)]
    return values.index(min(values)), min(values)
