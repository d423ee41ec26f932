import { defineFeature } from '../../feature.js';
import {
  RegisterAreas,
  RegisterCharity,
  RegisterClasses,
  RegisterLoad,
  RegisterNames,
  RegisterSeat,
  RegisterTrustee,
} from './entities.js';
import { fetchDaily } from './fetch/daily.js';
import { registerFiles } from './register-files.js';

export { fetchRegister, type FetchFlags, type Fetching } from './fetch/fetch-register.js';
export { loadedRegisters, type LoadedRegister } from './loaded-registers.js';
export { REGISTER_OPTIONS } from './register-files.js';

export const registers = defineFeature({
  name: 'registers',
  entities: [
    RegisterCharity,
    RegisterNames,
    RegisterClasses,
    RegisterAreas,
    RegisterTrustee,
    RegisterSeat,
    RegisterLoad,
  ],
  formats: [registerFiles],
  inBackground: fetchDaily,
});
