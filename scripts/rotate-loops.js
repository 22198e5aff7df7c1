// A step in compiling the kernels: `for (a; b; c) d` becomes `a; if (b) do { d; c } while (b)`.
// V8 moves a value out of a loop only if every way through the loop uses it. So in a loop that tests
// first, it works out again on every turn what the source worked out before, square roots included.
import { Node, NodeKind } from 'assemblyscript';

const LOOPS = [NodeKind.For, NodeKind.While, NodeKind.Do];

/** Each statement or declaration directly inside a node, with the object and the key that hold it. */
function* partsOf(node) {
  for (const [key, value] of Object.entries(node)) {
    if (value instanceof Node) yield [node, key];
    else if (Array.isArray(value))
      for (const [index, item] of value.entries()) if (item instanceof Node) yield [value, index];
  }
}

/** A `continue` in a `do` would skip the step. */
function continues(node) {
  if (node.kind === NodeKind.Continue) return true;
  if (LOOPS.includes(node.kind)) return false;
  return [...partsOf(node)].some(([holder, key]) => continues(holder[key]));
}

function rotated({ initializer, condition, incrementor, body, range }) {
  const step = incrementor ? [Node.createExpressionStatement(incrementor)] : [];
  const turn = Node.createBlockStatement([body, ...step], range);
  const loop = Node.createDoStatement(turn, condition, range);
  const entry = Node.createIfStatement(condition, loop, null, range);
  return Node.createBlockStatement(initializer ? [initializer, entry] : [entry], range);
}

function rotateWithin(node) {
  for (const [holder, key] of partsOf(node)) {
    const part = holder[key];
    rotateWithin(part);
    if (part.kind === NodeKind.For && part.condition && !continues(part.body))
      holder[key] = rotated(part);
  }
}

export class RotateLoops {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) rotateWithin(source);
  }
}
