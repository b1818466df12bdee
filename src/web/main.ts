// The workbench. The page only shows things and takes orders; workers mesh, solve and draw.
import './no-eval.ts';
import { openAdapter } from '../engine/gpu/device.ts';
import { followAddress } from './address.ts';
import { byId } from './dom.ts';
import { Guide } from './guide/guide.ts';
import { isolate } from './isolation.ts';
import { notify } from './notices.ts';
import { showBenchmark } from './panels/benchmark.ts';
import { showSettings } from './panels/controls.ts';
import { showConvergence } from './panels/convergence.ts';
import { showCrossCheck } from './panels/cross-check.ts';
import { showDownloads } from './panels/downloads.ts';
import { showEditor } from './panels/editor.ts';
import { showEquation } from './panels/equation.ts';
import { showFigures } from './panels/figures.ts';
import { showGallery } from './panels/gallery.ts';
import { acceptFiles } from './panels/own-files.ts';
import { showSliders } from './panels/sliders.ts';
import { showTabs } from './panels/tabs.ts';
import { showTransport } from './panels/transport.ts';
import { Player } from './player.ts';
import { Display } from './stage/display.ts';
import { Film } from './stage/film.ts';
import { inspect } from './stage/inspector.ts';
import { Stage } from './stage/stage.ts';
import { followTheme } from './theme.ts';
import { showTools } from './tools/toolbox.ts';
import { Workbench } from './workbench.ts';

async function start(): Promise<void> {
  followTheme();
  showTabs();
  byId('show-help').onclick = () => byId<HTMLDialogElement>('help').showModal();
  await isolate();

  const found = await openAdapter(navigator.gpu).catch(() => undefined);
  const badge = byId('adapter');
  badge.textContent = found
    ? `WebGPU: ${found.name}${found.software ? ', a software adapter' : ''}`
    : 'No WebGPU';
  badge.classList.toggle('hardware', found?.software === false);
  if (!found)
    notify('machine', 'WebGPU is not available in this browser, so the CPU solves (with simd) and draws.');

  // Listeners are called in the order in which they are made: the player and the display come first.
  const workbench = new Workbench(found !== undefined);
  const player = new Player(workbench);
  const display = new Display(workbench, player);
  const stage = new Stage(workbench, player, display);
  const guide = new Guide(workbench, display, stage);
  const profile = inspect(workbench, player, display, stage);
  showGallery(workbench);
  showSettings(workbench);
  showTransport(workbench, player, display);
  showSliders(workbench, player, display);
  showTools({ workbench, player, display, stage, guide });
  showFigures(workbench, player, display);
  showEquation(workbench);
  showEditor(workbench);
  showCrossCheck(workbench, player, display);
  showConvergence(workbench, player, display);
  showBenchmark(workbench, player);
  showDownloads(workbench, display, stage, new Film(player, display, stage), profile);
  acceptFiles(workbench, guide);
  followAddress(workbench, player, display, stage);
}

start();
