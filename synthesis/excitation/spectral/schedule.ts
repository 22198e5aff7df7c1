// Where each frame is taken from. Frames are evenly spread, except around an attack: all those whose
// synthesis window holds it are taken one hop apart, so that each lays it at the same, right time,
// and it is not stretched at all. The frames before and after make up the difference.
import type { Attacks } from './attacks.js';
import { SHORT_HOPS, SLACK_HOPS } from './plan.js';

/** After an attack, the steps are at most this share off their even size. */
const CATCH_UP = 0.5;
/** Phases are reset until the attack is this many hops past, when all that it raises has risen. */
const RESET_HOPS = 1.5;

export class Schedule {
  /** The frame's centre in the input, and how far that is from the last one's. */
  centre = 0;
  step = 0;
  /** Whether an attack is coming into the frame. */
  attack = false;
  /** From the frame's even place to its centre. */
  private offset = 0;
  private locked = false;

  constructor(
    private readonly hop: number,
    private readonly attacks: Attacks,
  ) {}

  /** `place` is the frame's even place in the input, and `factor` the stretch that is made there. */
  next(place: number, factor: number): void {
    const { hop, attacks } = this;
    const slack = SLACK_HOPS * hop;
    // Distances to attacks are in samples of the stretched sound. A lock `d` from one needs this offset.
    const pull = 1 / factor - 1;
    const reach = Math.min((SHORT_HOPS / 2) * hop, slack / Math.abs(pull));
    let distance = (attacks.at(0) - place) * factor;
    while (distance < -reach || (attacks.at(1) - place) * factor < -distance) {
      attacks.pass();
      this.locked = false;
      distance = (attacks.at(0) - place) * factor;
    }
    const locks = distance <= reach;
    let { offset } = this;
    if (locks) offset = this.locked ? this.centre + hop - place : distance * pull;
    else if (distance < Infinity) {
      const frames = (distance - reach) / hop + 1;
      offset = Math.max(this.centre - place, offset + (reach * pull - offset) / frames);
    } else offset -= Math.sign(offset) * Math.min(Math.abs(offset), (CATCH_UP * hop) / factor);
    this.offset = Math.max(-slack, Math.min(slack, offset));
    this.locked = locks;
    this.attack = locks && distance > -RESET_HOPS * hop;
    this.step = Math.round(place + this.offset) - this.centre;
    this.centre += this.step;
  }

  /** The next frame is the first, and its even place is `place`. */
  reset(place: number): void {
    this.centre = Math.round(place) - this.hop;
    this.offset = 0;
    this.locked = false;
  }
}
