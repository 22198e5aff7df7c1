// Loops of each shape that the build rewrites, or must leave alone.

export function triangle(count: i32): i32 {
  let sum = 0;
  for (let i = 0; i < count; i++) for (let j = 0; j <= i; j++) sum++;
  return sum;
}

export function oddSum(count: i32): i32 {
  let sum = 0;
  for (let i = 0; i < count; i++) {
    if (i % 2 === 0) continue;
    sum += i;
  }
  return sum;
}

export function root(square: i32): i32 {
  let i = 0;
  for (; i <= square; i++) if (i * i >= square) break;
  return i;
}

export function tests(count: i32): i32 {
  let made = 0;
  let turns = 0;
  for (; made++ < count; ) turns++;
  return made + turns;
}
