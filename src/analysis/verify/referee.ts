// The reference follows a fast run step for step, and the two are compared after every few. Where they have
// parted, it takes those few steps again from the fast run's state: amplified rounding then vanishes, and a
// wrong shader does not.
import type { Setup } from '../../case/setup.ts';
import { type Check, Comparison, excess, type Finding } from './comparison.ts';
import { Follower, type Observation } from './follower.ts';
import { type Gap, gapBetween, type Verdict } from './verdict.ts';

/** The steps between comparisons. Over more, a discontinuous limiter has time to spread a difference. A local step holds many. */
export const windowOf = ({ problem }: Setup): number => (problem.stepping.levels > 1 ? 1 : 4);
const MOST_NUDGED_RUNS = 32;
/**
 * A run has drifted if it is this many times past its limit, off by this share of the change, and this many times
 * further off than a nudged reference.
 */
const DRIFT = { excess: 16, share: 0.01, factor: 8 };

/** The two runs at one time. */
export type Pair = [fast: Observation, reference: Observation];

const isMet = (findings: Finding[]): boolean => findings.every((finding) => excess(finding) <= 1);

/** A reference, and what it has done since it last started from the fast run's state. */
interface Track {
  follower: Follower;
  comparison: Comparison;
}

export class Referee {
  passed = true;
  comparedSteps = 0;
  worst?: { finding: Finding; pair: Pair };
  rounding: Verdict['rounding'];
  latest: Pair;
  readonly checks: Partial<Record<Check, number>> = {};
  private readonly setup: Setup;
  private readonly largestGap: Gap = { relativeL1: 0, linf: 0 };
  private track?: Track;
  /** The first track, kept for a while after the runs have parted. */
  private first?: Track;
  private spare?: Follower;

  constructor(setup: Setup, start: Observation) {
    this.setup = setup;
    this.latest = [start, start];
  }

  /** The largest over the ends of all tracks. */
  get gap(): Gap {
    this.widenGap(this.latest);
    return this.largestGap;
  }

  /** Goes on from where the fast run has got to alone. */
  async rejoin(fast: Observation): Promise<void> {
    this.widenGap(this.latest);
    this.first = undefined;
    await this.restart(fast);
  }

  /** Compares the fast run as it is `now`. `times` are the ends of all its steps. */
  async judge(now: Observation, times: number[]): Promise<void> {
    const [before] = this.latest;
    const window = times.slice(before.steps - now.steps);
    this.comparedSteps += window.length;
    if (await this.hasDrifted(now, window, times)) return;
    let track = this.track ?? (await this.restart(before));
    let followed = await track.follower.follow(window);
    let findings = this.findings(track, [now, followed]);
    if (isMet(findings)) return this.record(findings, [now, followed]);

    const { relativeL1 } = this.widenGap([now, followed]);
    if (track.comparison.start !== before) {
      if (!this.rounding) [this.first, this.track] = [track, undefined];
      track = await this.restart(before);
      followed = await track.follower.follow(window);
      findings = this.findings(track, [now, followed]);
    }
    const nudged: Observation[] = [];
    while (!isMet(findings) && nudged.length < MOST_NUDGED_RUNS) {
      nudged.push(await this.nudgedRun(before, window, nudged.length));
      findings = this.findings(track, [now, followed], nudged);
    }
    this.record(findings, [now, followed]);
    if (!this.passed) return;
    this.rounding ??= { relativeL1, shortRunSteps: windowOf(this.setup), shortRunRelativeL1: 0, restarts: 0 };
    const afterWindow = gapBetween(this.setup.problem, now.state, followed.state).relativeL1;
    this.rounding.shortRunRelativeL1 = Math.max(this.rounding.shortRunRelativeL1, afterWindow);
    this.rounding.restarts++;
    if (nudged.length > 0) await this.restart(now);
  }

  private findings(
    { follower, comparison }: Track,
    [now, followed]: Pair,
    nudged: Observation[] = [],
  ): Finding[] {
    const { adaptive, tolerance } = this.setup.problem.stepping;
    const findings = comparison.extend(followed).findings(now, followed, nudged);
    if (!adaptive) return findings;
    const difference = follower.courant - tolerance;
    const quantity = 'the Courant number of a step that was kept';
    return [
      ...findings,
      { check: 'step', quantity, difference, allowed: 0.05 * tolerance, change: tolerance },
    ];
  }

  /** An error too small to see in any one window may still add up. Amplified rounding does so in the reference too. */
  private async hasDrifted(now: Observation, window: number[], times: number[]): Promise<boolean> {
    if (!this.first) return false;
    const { follower, comparison } = this.first;
    const followed = await follower.follow(window);
    const findings = comparison.extend(followed).findings(now, followed);
    const far = findings.filter((finding) => finding.check === 'mean' && excess(finding) > DRIFT.excess);
    if (far.length > 0) this.first = undefined;
    const suspects = far.filter(({ difference, change }) => difference > DRIFT.share * change);
    if (suspects.length === 0) return false;
    const nudged = await this.nudgedRun(comparison.start, times.slice(comparison.start.steps - now.steps), 0);
    const byRounding = comparison.findings(nudged, followed);
    const drifts = suspects.filter(
      (suspect) => suspect.difference > DRIFT.factor * byRounding[findings.indexOf(suspect)].difference,
    );
    if (drifts.length > 0) this.record(drifts, [now, followed]);
    return drifts.length > 0;
  }

  private async nudgedRun(start: Observation, times: number[], trial: number): Promise<Observation> {
    this.spare ??= new Follower(this.setup);
    return (await this.spare.restart(start)).follow(times, MOST_NUDGED_RUNS * start.steps + trial + 1);
  }

  private async restart(from: Observation): Promise<Track> {
    const follower = await (this.track?.follower ?? new Follower(this.setup)).restart(from);
    this.track = { follower, comparison: new Comparison(this.setup.problem, from) };
    this.latest = [from, from];
    return this.track;
  }

  private record(findings: Finding[], pair: Pair): void {
    this.latest = pair;
    this.passed = isMet(findings);
    for (const finding of findings) {
      this.checks[finding.check] = Math.max(this.checks[finding.check] ?? 0, excess(finding));
      if (!this.worst || excess(finding) > excess(this.worst.finding)) this.worst = { finding, pair };
    }
  }

  private widenGap([now, followed]: Pair): Gap {
    const gap = gapBetween(this.setup.problem, now.state, followed.state);
    this.largestGap.relativeL1 = Math.max(this.largestGap.relativeL1, gap.relativeL1);
    this.largestGap.linf = Math.max(this.largestGap.linf, gap.linf);
    return gap;
  }
}
