"""Times one job with mpmath or SymPy, and prints the median seconds of the first 21 runs, the least, and then the values."""
import statistics
import sys
import time

peer, job = sys.argv[1:3]

if peer == "mpmath":
    import mpmath as mp

    mp.mp.dps = 12
    claims = {
        "gamma": lambda s: (1 + s / 2.5) ** -2.5,
        "pareto": lambda s: 2.5 * mp.exp(1.5 * s) * mp.expint(3.5, 1.5 * s),
    }[job]

    # The fastest method that gives eight digits.
    method = "cohen" if hasattr(mp.mp, "invlapcohen") else "talbot"

    def work():
        transform = lambda s: 1 / s - 0.2 / (1.2 * s + claims(s) - 1)
        return [mp.invertlaplace(transform, k / 4, method=method) for k in range(1, 201)]

    def values(result):
        return result
else:
    import sympy as sp
    from sympy.core.cache import clear_cache

    s, u, c, lam, beta, delta = sp.symbols("s u c lambda beta delta", positive=True)
    transform = {
        "mixture": 1 / s - sp.Rational(2, 7) / (s + sp.Rational(3, 2) * (3 / (3 + s) + 7 / (7 + s)) - 3),
        "scale": 1 / (c * s + lam * (beta / (beta + s) - 1) - delta),
        "erlang": 1 / s - sp.Rational(1, 5) / (sp.Rational(6, 5) * s + (3 / (3 + s)) ** 3 - 1),
    }[job]

    def work():
        clear_cache()
        return sp.inverse_laplace_transform(sp.cancel(transform), s, u)

    def values(result):
        return [sp.re(result.subs({u: 1, c: 1.5, lam: 1, beta: 2, delta: 0.1}).evalf())]


times = []
while sum(times) < 2 or (len(times) < 21 and times[0] < 1):
    started = time.perf_counter()
    result = work()
    times.append(time.perf_counter() - started)
print(statistics.median(times[:21]), min(times), *("%.17g" % float(value) for value in values(result)))
