// The workbench against the command line: the same case on simd, with the page drawing as it goes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { runnerImport } from 'vite';
import {
  atLeast,
  atMost,
  inProject,
  jsonFrom,
  median,
  millions,
  N_FOR_A_MILLION,
  trislope,
} from './tools.js';

/** About 660 steps. */
const END = 0.6;
const ROUNDS = 3;
const SLIDES = 5;

const load = async (path) => (await runnerImport(inProject(path), { configFile: false })).module;

/** From the click on Run to the last step, by the wall clock: drawing and live figures count against the page. */
function timeRun() {
  let frames = 0;
  const { drawImage } = CanvasRenderingContext2D.prototype;
  const pictures = new WeakSet();
  CanvasRenderingContext2D.prototype.drawImage = function (picture, ...place) {
    frames += Number(!pictures.has(picture));
    pictures.add(picture);
    drawImage.call(this, picture, ...place);
  };
  const began = performance.now();
  document.getElementById('run').click();
  return new Promise((resolve) => {
    const stop = () => resolve({ seconds: (performance.now() - began) / 1000, frames });
    new MutationObserver(stop).observe(document.getElementById('run-label'), { childList: true });
  });
}

/** From the move of a slider until the page shows a picture that was stepped with its new value. */
function timeSlide() {
  const { postMessage } = Worker.prototype;
  const { drawImage } = CanvasRenderingContext2D.prototype;
  const awaited = ['steer', 'advance', 'paint'];
  const pictures = new WeakSet();
  Worker.prototype.postMessage = function (call) {
    if (call.name === awaited[0]) awaited.shift();
    postMessage.call(this, call);
  };
  const slider = document.getElementById('slider-omega');
  const began = performance.now();
  slider.value = -1;
  slider.dispatchEvent(new Event('input'));
  return new Promise((resolve) => {
    CanvasRenderingContext2D.prototype.drawImage = function (picture, ...place) {
      if (awaited.length === 0 && !pictures.has(picture)) resolve(performance.now() - began);
      pictures.add(picture);
      drawImage.call(this, picture, ...place);
    };
  });
}

/** Each is the first move after a load, which is the slowest. */
async function slideDuringRun(bench) {
  const { page } = bench;
  await page.click('#run');
  await page.waitForTimeout(700);
  const delay = await page.evaluate(timeSlide);
  await bench.press('Pause');
  await bench.go('#case=three-bodies');
  await page.reload();
  await bench.idle();
  return delay;
}

export async function page() {
  const { launchBrowser } = await load('test/support/browser.ts');
  const { openWorkbench } = await load('test/web/driver.ts');
  const server = spawn(process.execPath, [
    inProject('dist/node/trislope.js'),
    'serve',
    '--port',
    '0',
    '--json',
  ]);
  const browser = await launchBrowser();
  const [rounds, delays] = [[], []];
  try {
    const bench = await openWorkbench(
      browser,
      `${JSON.parse(await once(server.stdout, 'data')).url}#case=three-bodies`,
    );
    await bench.idle();
    await bench.choose('backend', 'simd');
    for (let round = 0; round < SLIDES; round++) delays.push(await slideDuringRun(bench));
    await bench.tick('Full speed');
    await bench.type((await bench.caseText()).replace('"2 * pi"', END));
    await bench.choose('size', N_FOR_A_MILLION);
    await bench.tab('Figures');
    for (let round = 0; round < ROUNDS; round++) {
      await bench.press('Reset');
      const { seconds, frames } = await bench.page.evaluate(timeRun);
      const { cells, stages } = await bench.summary();
      const command = jsonFrom(
        trislope('run', 'three-bodies', '--backend', 'simd', '--n', N_FOR_A_MILLION, '--end', END),
      );
      const [inPage, inCommand] = [
        (cells * stages) / seconds,
        (command.cells * command.stages) / command.seconds.solve,
      ];
      rounds.push({ inPage, inCommand, ratio: inPage / inCommand, frames: frames / seconds });
    }
  } finally {
    await browser.close();
    server.kill();
  }
  const middle = (key) => median(rounds.map((round) => round[key]));
  return [
    {
      name: 'workbench ÷ command line, `simd`, a million cells',
      value: middle('ratio'),
      target: atLeast(0.8),
      detail: `${millions(middle('inPage'))} against ${millions(middle('inCommand'))} M/s`,
    },
    {
      name: 'workbench, ms from a slider to its picture, 40,000 cells',
      value: median(delays),
      target: atMost(100),
      detail: delays.map(Math.round).join(', '),
    },
    { name: 'workbench, pictures a second in that run', value: middle('frames'), target: atLeast(1) },
  ];
}
