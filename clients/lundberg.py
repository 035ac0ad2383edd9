"""Calls lundberg from Python, through one process that stays open.

    with Lundberg() as lundberg:
        rows = lundberg.table("ruin", {"loading": 0.2, "claims": "pareto(2.5, 1.5)"}, at=[10, 100])

The keys are those of a problem file; `lundberg --help` lists them. "claims" is a distribution as text, or a list, an
array or a column of amounts. Files are read from the working directory at the time of the call.
pandas.DataFrame(rows) makes a data frame.
"""
import json
import numbers
import os
import shutil
import subprocess
import warnings


class LundbergError(Exception):
    """A refusal. Its code is invalid-input, unsupported, limit, accuracy or internal."""

    def __init__(self, code, message):
        super().__init__(message)
        self.code = code


def _plain(value):
    """NumPy's arrays and numbers, pandas' columns and ranges, as JSON has them. What is not a number (NaN) is null."""
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "__iter__") and not isinstance(value, str):
        return [_plain(item) for item in value]
    return None if value != value else value


def _move_amounts(part, data):
    """Numbers given as "claims", to a fit, a model or one of its lines, move to `data`."""
    if isinstance(part, list):
        for item in part:
            _move_amounts(item, data)
    if not isinstance(part, dict):
        return
    claims = part.get("claims")
    if isinstance(claims, list):
        amounts = [row[0] if isinstance(row, list) and len(row) == 1 else row for row in claims]
        if any(isinstance(amount, numbers.Real) for amount in amounts):
            name = next(name for name in (f"claims{k or ''}" for k in range(len(data) + 1)) if name not in data)
            data[name], part["claims"] = amounts, f'data("{name}")'
    _move_amounts(list(part.values()), data)


class Lundberg:
    """One process of the command. Ctrl-C stops a computation, and the next call starts a new process."""

    def __init__(self, command="lundberg"):
        self._path = shutil.which(command)
        if self._path is None:
            raise FileNotFoundError(f"{command} is not on the PATH")
        self._path = os.path.abspath(self._path)
        self._start()

    def _start(self):
        # In a session of its own, Ctrl-C at the prompt does not reach it.
        self._process = subprocess.Popen(
            [self._path, "batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8", start_new_session=True
        )

    def solve(self, quantity, model=None, **options):
        """The whole result, as a dict. code="python" adds the closed form as code, and steps=True the derivation."""
        problem = _plain({"folder": os.getcwd(), "quantity": quantity, "model": model, **options})
        data = problem.pop("data", None) or {}
        _move_amounts(problem, data)
        line = json.dumps({**problem, **({"data": data} if data else {})}, allow_nan=False)
        if self._process.poll() is not None:
            self._start()
        try:
            print(line, file=self._process.stdin, flush=True)
            answer = self._process.stdout.readline()
        except BaseException:
            self._process.kill()
            self.close()
            raise
        if not answer:
            self.close()
            raise LundbergError("internal", "the process has ended")
        result = json.loads(answer)
        result.pop("id", None)
        if "error" in result:
            raise LundbergError(**result["error"])
        return result

    def table(self, quantity, model=None, **options):
        """A dict for each value; or, without points, for each case with its constants.

        Notes become warnings. A value of a sweep that is refused loses its rows and gives a warning.
        """
        answer = self.solve(quantity, model, **options, table=True)
        notes = [note for case in answer.get("sweep", [{"result": answer}]) for note in case["result"]["notes"]]
        for note in dict.fromkeys(answer["warnings"] + notes):
            warnings.warn(note, stacklevel=2)
        return [
            {name: complex(z["re"], z["im"]) if isinstance(z, dict) else z for name, z in row.items()}
            for row in answer["table"]
        ]

    def close(self):
        """Ends the process."""
        if not self._process.stdout.closed:
            self._process.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
