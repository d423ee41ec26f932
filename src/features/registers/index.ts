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
import { registerFiles } from './register-files.js';

export { loadedRegisters, type LoadedRegister } from './loaded-registers.js';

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
});
