// A mode of the SIMD compiler that takes the liberties of a GPU's driver: it regroups sums and products, cancels
// equal terms, divides by multiplying with a reciprocal, and flushes subnormal results to zero.
import { Arithmetic } from '../../src/engine/compiler/arithmetic.ts';
import { isConstant } from '../../src/engine/compiler/graph.ts';

/** Each puts a flat list of terms or factors in the order in which they are to be combined. */
const ORDERS = {
  'from the left': (items) => items,
  'from the right': (items) => items.toReversed(),
  'oldest first': (items) => items.toSorted((a, b) => a.node.id - b.node.id),
};

class Libertine extends Arithmetic {
  sums = new Map();
  products = new Map();
  isPlain = false;

  constructor(order) {
    super();
    this.order = order;
  }

  apply(op, ...operands) {
    if (this.isPlain || !['+', '-', '*', '/'].includes(op)) return super.apply(op, ...operands);
    const [a, b] = this.unify(operands);
    if (a.type !== 'f32' || (isConstant(a) && isConstant(b))) return super.apply(op, a, b);
    this.isPlain = true;
    const result = op === '+' || op === '-' ? this.sum(a, b, op === '-' ? -1 : 1) : this.product(a, b, op);
    this.isPlain = false;
    return result;
  }

  sum(a, b, sign) {
    const termsOf = (node) => this.sums.get(node) ?? [{ node, sign: 1 }];
    const terms = [...termsOf(a)];
    for (const term of termsOf(b)) {
      const opposite = terms.findIndex(
        (other) => other.node === term.node && other.sign === -sign * term.sign,
      );
      if (opposite >= 0) terms.splice(opposite, 1);
      else terms.push({ node: term.node, sign: sign * term.sign });
    }
    const add = (total, term) => this.flushed(this.apply(term.sign > 0 ? '+' : '-', total, term.node));
    const result = this.order(terms).reduce(add, this.constant('f32', 0));
    if (terms.length > 1 && !isConstant(result) && !terms.some(({ node }) => node === result))
      this.sums.set(result, terms);
    return result;
  }

  product(a, b, op) {
    const factorsOf = (node) => this.products.get(node) ?? [{ node }];
    const one = this.constant('f32', 1);
    const factors = [
      ...factorsOf(a),
      ...(op === '/' ? [{ node: this.flushed(this.apply('/', one, b)) }] : factorsOf(b)),
    ];
    const result = this.order(factors).reduce(
      (total, { node }) => this.flushed(this.apply('*', total, node)),
      one,
    );
    if (!isConstant(result) && !factors.some(({ node }) => node === result))
      this.products.set(result, factors);
    return result;
  }

  flushed(node) {
    if (!['+', '-', '*', '/'].includes(node.op)) return node;
    const isSubnormal = this.apply('<', this.apply('abs', node), this.constant('f32', 2 ** -126));
    return this.select(isSubnormal, this.constant('f32', 0), node);
  }
}

/** Names, each with a value for the compiler's option `arithmetic`. */
export const LIBERTIES = Object.entries(ORDERS).map(([name, order]) => [name, () => new Libertine(order)]);
