// The address always holds the case and the view, so a reload or the Back button loses neither.
import { button, byId } from './dom.ts';
import { MOST_CELLS_UNASKED } from './limits.ts';
import { builtIn, builtInName, type CaseText, fromLink, toLink } from './link.ts';
import { Memory, type Work } from './memory.ts';
import { complain, notify } from './notices.ts';
import { FEATURED } from './panels/gallery.ts';
import type { Player } from './player.ts';
import type { Display } from './stage/display.ts';
import type { Stage } from './stage/stage.ts';
import { openingOf, showView, viewIn, viewText } from './view.ts';
import type { Workbench } from './workbench.ts';

/** Browsers limit how often the address may change. */
const RECORD_AFTER_MS = 300;

const isAsked = (flag: string): boolean =>
  viewIn(location.hash).has(flag) || new URLSearchParams(location.search).has(flag);

export function followAddress(workbench: Workbench, player: Player, display: Display, stage: Stage): void {
  const isEmbedded = isAsked('embed');
  const memory = isEmbedded ? undefined : new Memory(workbench, player);
  let timer = 0;
  /** The case that the present entry of the history holds. */
  let recordedName: string | undefined;
  let opening = 0;
  document.body.classList.toggle('embedded', isEmbedded);
  if (isEmbedded) byId('panes').after(byId('sliders'), byId('notices'));

  function link(): string {
    const { source, opened } = workbench;
    return (
      toLink(source) + (opened?.order.source.name === source.name ? viewText(opened, display, stage) : '')
    );
  }

  function record(): void {
    clearTimeout(timer);
    const { name } = workbench.source;
    // A link that is being opened keeps its view until that is on show.
    if (opening > 0) return;
    try {
      if (isEmbedded) byId<HTMLAnchorElement>('whole-page').href = location.pathname + link();
      else history[name === recordedName ? 'replaceState' : 'pushState'](null, '', link());
      recordedName = name;
    } catch {
      // A case that is too long for a link still runs; "Copy link" says why there is none.
    }
  }

  function recordSoon(): void {
    clearTimeout(timer);
    timer = window.setTimeout(record, RECORD_AFTER_MS);
  }

  async function show(linked: CaseText, runs: boolean, work?: Work): Promise<void> {
    const view = viewIn(location.hash);
    const wasRunning =
      work?.source.name === linked.name && [work.source.text, work.draft].includes(linked.text);
    const source = { ...linked, ...(work && { files: work.source.files }), ...(wasRunning && work.source) };
    const mostCells = builtInName(linked) || wasRunning ? undefined : MOST_CELLS_UNASKED;
    recordedName = linked.name;
    if (
      !(await workbench.load(source, mostCells, {
        ...openingOf(view, workbench.webgpu),
        resumes: wasRunning ? memory?.runKey : undefined,
      }))
    )
      return;
    showView(view, display, stage);
    if (source.text !== linked.text) workbench.setSource({ text: linked.text });
    if (runs) player.toggle();
  }

  async function open(work?: Work): Promise<void> {
    clearTimeout(timer);
    opening++;
    try {
      const linked = fromLink(location.hash);
      const welcomes =
        !linked && !workbench.opened && !matchMedia('(prefers-reduced-motion: reduce)').matches;
      await show(linked ?? builtIn(FEATURED[0]), isAsked('run') || (welcomes && !isEmbedded), work);
    } catch (error) {
      if (!workbench.opened) await workbench.load(builtIn(FEATURED[0]));
      complain(error);
    }
    opening--;
    record();
  }

  for (const signal of [workbench.textTyped, workbench.sourceReplaced, stage.viewMoved])
    signal.listen(recordSoon);
  for (const signal of [workbench.opening, workbench.caseOpened, workbench.caseRefused, display.changed])
    signal.listen(record);
  byId('editor').addEventListener('focusout', record);
  addEventListener('beforeunload', record);
  byId('share').onclick = () => {
    record();
    share(workbench, link).catch(complain);
  };
  addEventListener('hashchange', () => open());
  Promise.resolve(memory?.recall()).then(open);
}

async function copy(text: string): Promise<boolean> {
  return (
    (await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    )) === true
  );
}

async function share({ source }: Workbench, link: () => string): Promise<void> {
  const address = new URL(location.pathname + link(), location.href).href;
  const where = (await copy(address))
    ? 'The link is on the clipboard.'
    : 'The link is in the address bar: copy it from there.';
  const frame = `<iframe src="${`${address}&embed&run`.replaceAll('&', '&amp;')}" width="800" height="600" title="Trislope"></iframe>`;
  const embed = button('Copy code to embed it', async () =>
    notify('action', (await copy(frame)) ? 'The code is on the clipboard.' : frame),
  );
  notify(
    'action',
    `${where} It carries the case and the view${source.files.length > 0 ? ', but not your files: send those with it' : ''}. `,
    embed,
  );
}
