import { AccessToken } from './access-token.entity.js';

export const accessEntities = [AccessToken];
