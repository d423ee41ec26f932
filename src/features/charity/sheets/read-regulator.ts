import { Regulator } from '../../../editing/rules/registration.js';
import { choiceOf } from '../../../transfer/cells/words.js';

export const readRegulator = choiceOf(
  [
    [Regulator.CCEW, 'ccew, england and wales, charity commission for england and wales'],
    [Regulator.OSCR, 'oscr, scotland, scottish charity regulator'],
    [Regulator.CCNI, 'ccni, northern ireland, charity commission for northern ireland'],
  ],
  'CCEW, OSCR or CCNI',
);
