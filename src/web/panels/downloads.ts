import type { Chart } from '../chart.ts';
import { byId, element, fill, save } from '../dom.ts';
import { stem } from '../format.ts';
import { complain } from '../notices.ts';
import type { Display } from '../stage/display.ts';
import type { Film } from '../stage/film.ts';
import type { Stage } from '../stage/stage.ts';
import { specOf } from '../text-edits.ts';
import type { Workbench } from '../workbench.ts';
import type { Download } from '../worker/downloads.ts';

export function showDownloads(
  workbench: Workbench,
  display: Display,
  stage: Stage,
  film: Film,
  profile: Chart,
): void {
  const menu = byId('downloads');
  const named = (ending: string): string => `${stem(workbench.current.order.source.name)}-${ending}`;

  /** One file for each pane. */
  async function fromWorker(kind: Download): Promise<void> {
    const { remote, description } = workbench.current;
    const files = await remote.call('download', kind, display.trustsExact);
    for (const [pane, file] of files.entries()) {
      if (!file) throw new Error(`This case has nothing to put in ${kind}.`);
      save(named(files.length > 1 ? `${description.paneSchemes[pane]}-${kind}` : kind), file);
    }
  }

  function entry(
    title: string,
    format: string,
    download: () => unknown,
    available = Boolean(workbench.opened),
  ): HTMLElement {
    const onclick = async (): Promise<void> => {
      menu.hidePopover();
      await Promise.resolve().then(download).catch(complain);
    };
    return element(
      'button',
      { type: 'button', disabled: !available, onclick },
      `${title} `,
      element('small', {}, format),
    );
  }

  menu.addEventListener('beforetoggle', (event) => {
    if ((event as ToggleEvent).newState !== 'open') return;
    const { source, opened } = workbench;
    fill(
      menu,
      entry('Picture', 'PNG', async () => save(named('picture.png'), await film.picture())),
      entry('Video of the timeline', 'MP4, WebM', async () => {
        const video = await film.video();
        save(named(`video${video.extension}`), video.content);
      }),
      entry('Map of this field', 'GeoTIFF', () =>
        fromWorker(`${byId<HTMLSelectElement>('field').value}.tif`),
      ),
      entry('Fields for QGIS', 'UGRID', () => fromWorker('results.nc')),
      entry('Fields for ParaView', 'VTU', () => fromWorker('frame.vtu')),
      entry('Cell values', 'CSV', () => fromWorker('cells.csv')),
      entry('Probes', 'CSV', () => fromWorker('probes.csv'), Boolean(opened?.description.probes.length)),
      entry(
        'Sections',
        'CSV',
        () => fromWorker('sections.csv'),
        Boolean(opened && specOf(opened.order.source.text).sections),
      ),
      entry(
        'Flow through boundaries',
        'CSV',
        () => fromWorker('discharge.csv'),
        Boolean(opened?.description.boundaries.length),
      ),
      entry(
        'Forces on boundaries',
        'CSV',
        () => fromWorker('forces.csv'),
        opened?.description.hasForces === true,
      ),
      entry(
        'Profile',
        'CSV',
        () => save(named('profile.csv'), profile.csv() ?? ''),
        stage.line !== undefined,
      ),
      entry('Summary', 'JSON', () => fromWorker('summary.json')),
      entry(
        workbench.isEdited ? 'Case, with edits not yet run' : 'Case',
        'JSONC',
        () => save(source.name, source.text),
        true,
      ),
    );
  });
}
