import type { Description, Sight } from '../protocol.ts';
import type { Remote } from '../remote.ts';
import type { Display } from './display.ts';
import { Flow, Particles } from './flow.ts';
import type { Painting } from './scene.ts';

/** The latest picture of each pane, and the particles that move from one to the next. */
export class Paintings {
  byPane: Painting[] = [];
  private readonly particles = [new Particles(), new Particles()];

  async renew(remote: Remote, display: Display, { paneSchemes }: Description, sight: Sight): Promise<void> {
    const look = { ...display.look(), sight };
    const { label } = display;
    const checkedAt = look.quantity === 'difference' ? display.difference?.times : undefined;
    const painted = await remote.call('paint', look);
    this.clear();
    this.byPane = painted.map(({ picture, time, flow: lattice }, pane) => {
      const flow = lattice && new Flow(lattice, sight);
      const particles = display.isOn('particles') ? this.particles[pane] : undefined;
      if (flow) particles?.moveTo(time, flow);
      const hasArrows = display.isOn('arrows');
      return {
        picture,
        look,
        label,
        scheme: paneSchemes[pane],
        time: checkedAt?.[pane] ?? time,
        flow,
        hasArrows,
        particles,
      };
    });
  }

  clear(): void {
    for (const { picture } of this.byPane) picture.close();
    this.byPane = [];
  }
}
