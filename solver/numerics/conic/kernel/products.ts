// Nearly all the work is sums of products over sparse patterns, whose rows hold about three entries. A loop for each row
// would spend its time on indices and mispredicted ends, so each sum is written out once, as a list of addresses.
import { Floats, indices } from './arrays';

/** A place in a list. Each product is three addresses: of its target and of its two factors. */
export type Place = usize;

const PRODUCT_BYTES = 12;

/** Room for so many products, which the calls of `list` that follow fill. Returns the first place. */
export function openList(products: i32): Place {
  return (next = changetype<Place>(indices(3 * products)));
}

/** The place after the last product listed. */
export let next: Place = 0;

export function list(target: Floats, at: i32, one: Floats, oneAt: i32, other: Floats, otherAt: i32): void {
  store<usize>(next, changetype<usize>(target) + 8 * at);
  store<usize>(next, changetype<usize>(one) + 8 * oneAt, 4);
  store<usize>(next, changetype<usize>(other) + 8 * otherAt, 8);
  next += PRODUCT_BYTES;
}

export function addProducts(first: Place, end: Place): void {
  for (let place = first; place < end; place += PRODUCT_BYTES) {
    const target = load<usize>(place);
    store<f64>(target, load<f64>(target) + load<f64>(load<usize>(place, 4)) * load<f64>(load<usize>(place, 8)));
  }
}

export function subtractProducts(first: Place, end: Place): void {
  for (let place = first; place < end; place += PRODUCT_BYTES) {
    const target = load<usize>(place);
    store<f64>(target, load<f64>(target) - load<f64>(load<usize>(place, 4)) * load<f64>(load<usize>(place, 8)));
  }
}
