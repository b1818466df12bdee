// The address always holds the case, so a reload or the Back button loses no edit.
import { byId } from './dom.ts';
import { builtIn, builtInName, fromLink, toLink } from './link.ts';
import { complain, notify } from './notices.ts';
import { FIRST_CASE } from './panels/gallery.ts';
import type { Workbench } from './workbench.ts';

/** A link may come from anyone, so it builds no larger mesh without asking. */
const MOST_CELLS_UNASKED = 500_000;
/** Browsers limit how often the address may change. */
const RECORD_AFTER_MS = 400;

export function followAddress(workbench: Workbench): void {
  let timer = 0;
  /** The case that the present entry of the history holds. */
  let recordedName: string | undefined;

  function record(): void {
    clearTimeout(timer);
    const { source } = workbench;
    try {
      history[source.name === recordedName ? 'replaceState' : 'pushState'](null, '', toLink(source));
      recordedName = source.name;
    } catch {
      // A case that is too long for a link still runs; "Copy link" says why there is none.
    }
  }

  async function open(): Promise<void> {
    clearTimeout(timer);
    try {
      const linked = fromLink(location.hash) ?? builtIn(FIRST_CASE);
      recordedName = linked.name;
      await workbench.load(linked, builtInName(linked) ? undefined : MOST_CELLS_UNASKED);
    } catch (error) {
      if (!workbench.opened) await workbench.load(builtIn(FIRST_CASE));
      complain(error);
    }
  }

  workbench.sourceReplaced.listen(record);
  byId('text').addEventListener('input', () => {
    clearTimeout(timer);
    timer = window.setTimeout(record, RECORD_AFTER_MS);
  });
  byId('text').addEventListener('blur', record);
  byId('share').onclick = () => share(workbench).catch(complain);
  addEventListener('hashchange', open);
  open();
}

async function share({ source }: Workbench): Promise<void> {
  const link = new URL(toLink(source), location.href).href;
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const where = copied
    ? 'The link is on the clipboard.'
    : 'The link is in the address bar: copy it from there.';
  notify(
    'action',
    `${where} It carries the case${source.files.length > 0 ? ', but not your files: send those with it' : ''}.`,
  );
}
