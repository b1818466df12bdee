import { decodeText } from '../../formats/io/text.ts';
import { byId } from '../dom.ts';
import { droppedFiles } from '../given-files.ts';
import type { Guide } from '../guide/guide.ts';
import { complain } from '../notices.ts';
import type { Workbench } from '../workbench.ts';

/** Takes the files that are dropped on the page or chosen with "Open". They never leave the browser. */
export function acceptFiles(workbench: Workbench, guide: Guide): void {
  const picker = byId<HTMLInputElement>('files');
  /** The message of the last failure, which may name a file that another file asks for. */
  let refusal = '';
  workbench.caseRefused.listen(({ message }) => {
    refusal = message;
  });
  workbench.caseOpened.listen(() => {
    refusal = '';
  });

  async function take(given: File[]): Promise<void> {
    const caseFile = given.find(({ name }) => /\.jsonc?$/i.test(name));
    const data = given.filter((file) => file !== caseFile);
    const names = data.map(({ name }) => name);
    const earlier = workbench.source.files;
    const files = [...earlier.filter(({ name }) => !names.includes(name)), ...data];
    const isAwaited = (name: string): boolean =>
      refusal.includes(name) ||
      [`"${name}"`, `/${name}"`].some((ending) => workbench.source.text.includes(ending));
    workbench.setSource({ files });
    if (caseFile) {
      await workbench.load({
        name: caseFile.name,
        text: decodeText(new Uint8Array(await caseFile.arrayBuffer()), caseFile.name),
      });
    } else if (names.some(isAwaited)) await workbench.apply();
    else if (names.length > 0) {
      await guide.begin(names).catch((error: Error) => {
        error.message += ' If this is a data file, it has been kept: name it in the case.';
        throw error;
      });
    }
  }

  byId('open').onclick = () => picker.click();
  picker.onchange = () => {
    take([...(picker.files ?? [])]).catch(complain);
    picker.value = '';
  };
  const { body } = document;
  const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  body.ondragover = (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    body.classList.add('dropping');
  };
  body.ondragleave = () => body.classList.remove('dropping');
  body.ondrop = (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    body.classList.remove('dropping');
    droppedFiles(event.dataTransfer as DataTransfer)
      .then(take)
      .catch(complain);
  };
}
