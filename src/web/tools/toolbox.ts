import { byId } from '../dom.ts';
import type { Guide } from '../guide/guide.ts';
import type { Player } from '../player.ts';
import type { Display } from '../stage/display.ts';
import type { Stage, Tool } from '../stage/stage.ts';
import type { Workbench } from '../workbench.ts';
import { brush } from './brush.ts';
import { probeTool, sectionTool } from './gauges.ts';
import { canHoldObstacles, obstacleTool, outlineTool } from './shapes.ts';

export interface Bench {
  workbench: Workbench;
  player: Player;
  display: Display;
  stage: Stage;
  guide: Guide;
}

/** The buttons beside the picture that say what a press on it does. */
export function showTools(bench: Bench): void {
  const { workbench, stage } = bench;
  const tools: Record<string, Tool | undefined> = {
    move: undefined,
    paint: brush(bench),
    probe: probeTool(bench),
    section: sectionTool(bench),
    obstacle: obstacleTool(bench),
    outline: outlineTool(bench),
  };
  const buttonOf = (name: string): HTMLButtonElement => byId(`tool-${name}`);
  function take(chosen: string): void {
    stage.tool?.cancel?.();
    stage.tool = tools[chosen];
    for (const name of Object.keys(tools)) buttonOf(name).ariaPressed = String(name === chosen);
    byId('brush').hidden = chosen !== 'paint';
    stage.moved();
  }
  for (const name of Object.keys(tools)) buttonOf(name).onclick = () => take(name);
  workbench.caseOpened.listen(({ order, description }, isAnother) => {
    buttonOf('obstacle').disabled = !canHoldObstacles(order.source.text);
    buttonOf('paint').disabled = description.brushes.length === 0;
    if (isAnother) take('move');
  });
}
