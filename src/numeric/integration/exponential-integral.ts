// The integral of a polynomial against a complex exponential of any frequency, as in Filon's rule.
import { gaussRule } from './gauss-legendre.js';
import { DAMPED_OUT } from '../precision.js';

/** Polynomials up to this degree are taken exactly. */
const DEGREE = 19;
/** Up to this |z| on (−1, 1), a Gauss rule of so many points is exact to rounding. Beyond it the recurrence is stable enough. */
const GAUSS = { upTo: 16, points: 36 };

/** Up to this |z|, Taylor's series cancels by less than two digits, and so many terms reach rounding. */
const TAYLOR = { upTo: 4, terms: 32 };

/** z ↦ ∫ f(t) e^{zt} dt over one stretch, on which f is a polynomial. */
export class ExponentialIntegral {
  private readonly values: Float64Array;
  /** Of f in Legendre's polynomials. */
  private readonly coefficients = new Float64Array(DEGREE + 1);

  /** ∫ f xⁿ/n! dx/2 on (−1, 1). */
  private readonly moments = new Float64Array(TAYLOR.terms);

  constructor(
    f: (t: number) => number,
    private readonly from: number,
    private readonly to: number,
  ) {
    const { nodes, weights } = gaussRule(GAUSS.points);
    this.values = nodes.map((x, j) => weights[j] * f(from + x * (to - from)));
    nodes.forEach((x, j) => {
      for (let n = 0, term = this.values[j]; n < TAYLOR.terms; term *= (2 * x - 1) / ++n) this.moments[n] += term;
      for (let n = 0, [previous, p] = [0, 1]; n <= DEGREE; n++) {
        this.coefficients[n] += (2 * n + 1) * p * this.values[j];
        [previous, p] = [p, ((2 * n + 1) * (2 * x - 1) * p - n * previous) / (n + 1)];
      }
    });
  }

  /** Adds (p + iq) × width × e^{z·middle}. */
  private addAboutMiddle(total: Float64Array, re: number, im: number, p: number, q: number): void {
    const middle = (this.from + this.to) / 2;
    const size = (this.to - this.from) * Math.exp(re * middle);
    const cos = Math.cos(im * middle);
    const sin = Math.sin(im * middle);
    total[0] += size * (p * cos - q * sin);
    total[1] += size * (p * sin + q * cos);
  }

  /** Adds the real and the imaginary part to `total`. */
  addTo(total: Float64Array, re: number, im: number): void {
    const { from, to, values, coefficients } = this;
    const width = to - from;
    if (Math.max(re * from, re * to) < -DAMPED_OUT) return;
    const modulus = Math.sqrt((re * width) ** 2 + (im * width) ** 2) / 2;
    if (modulus <= TAYLOR.upTo) {
      let p = 0;
      let q = 0;
      for (let n = Math.min(TAYLOR.terms - 1, Math.ceil(8 + 12 * Math.sqrt(modulus))); n >= 0; n--) {
        const next = ((p * re - q * im) * width) / 2 + this.moments[n];
        q = ((p * im + q * re) * width) / 2;
        p = next;
      }
      return this.addAboutMiddle(total, re, im, p, q);
    }
    if (modulus <= GAUSS.upTo) {
      const { nodes } = gaussRule(GAUSS.points);
      // The nodes lie in pairs about the middle, which share their exponential and their angle.
      let p = 0;
      let q = 0;
      for (let j = 0, k = nodes.length - 1; j < k; j++, k--) {
        const offset = (nodes[j] - 0.5) * width;
        const growth = Math.exp(re * offset);
        p += (values[j] * growth + values[k] / growth) * Math.cos(im * offset);
        q += (values[j] * growth - values[k] / growth) * Math.sin(im * offset);
      }
      return this.addAboutMiddle(total, re, im, p, q);
    }
    // M_n = ∫ P_n e^{zt} dt obeys M_{n+1} = M_{n−1} − (2n + 1) M_n/(z·width/2), and M_{−1} is M_0 with the other sign.
    const x = re / (re * re + im * im);
    const y = -im / (re * re + im * im);
    const early = Math.exp(re * from);
    const late = Math.exp(re * to);
    const a = late * Math.cos(im * to);
    const b = late * Math.sin(im * to);
    const c = early * Math.cos(im * from);
    const d = early * Math.sin(im * from);
    let beforeRe = (a + c) * x - (b + d) * y;
    let beforeIm = (a + c) * y + (b + d) * x;
    let nowRe = (a - c) * x - (b - d) * y;
    let nowIm = (a - c) * y + (b - d) * x;
    for (let n = 0; n <= DEGREE; n++) {
      total[0] += coefficients[n] * nowRe;
      total[1] += coefficients[n] * nowIm;
      const factor = (4 * n + 2) / width;
      const nextRe = beforeRe - factor * (nowRe * x - nowIm * y);
      const nextIm = beforeIm - factor * (nowRe * y + nowIm * x);
      beforeRe = nowRe;
      beforeIm = nowIm;
      nowRe = nextRe;
      nowIm = nextIm;
    }
  }
}
