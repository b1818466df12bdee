import * as z from 'zod';
import { caseSchema } from '../src/case/schema.ts';

// Draft 7 is the one that editors understand best.
export default { title: 'Trislope case', ...z.toJSONSchema(caseSchema, { target: 'draft-7', io: 'input' }) };
