import { expect, test } from '@jest/globals';
import { readableName } from '../../src/readable-name.js';

test.each([
  ['THE FRIENDS OF ST MARY’S SCHOOL PTA', 'The Friends of St Mary’s School PTA'],
  ['RNLI (UK) LTD', 'RNLI (UK) Ltd'],
  ["O'NEILL AND MCDONALD YMCA", "O'Neill and McDonald YMCA"],
  ['104TH STOKE-ON-TRENT SCOUTS', '104th Stoke-on-Trent Scouts'],
  ['104Th Belfast Brownie Unit', '104th Belfast Brownie Unit'],
  ['Out Of The Shadows (Ni)', 'Out of the Shadows (NI)'],
  ['1St Comber A Brownies', '1st Comber A Brownies'],
  ['CYLCH MEITHRIN CWM CLWYD', 'Cylch Meithrin Cwm Clwyd'],
  ['THE J A CLARK HCT FUND', 'The J A Clark HCT Fund'],
  ['ÉCOLE FRANÇAISE', 'École Française'],
  ['OXFAM', 'Oxfam'],
  ['SANE', 'SANE'],
  ['ActionAid In the UK', 'ActionAid In the UK'],
  ['BEAT Eating Disorders', 'BEAT Eating Disorders'],
  ['', ''],
])('%s is shown as %s', (stored, shown) => {
  expect(readableName(stored)).toBe(shown);
});
