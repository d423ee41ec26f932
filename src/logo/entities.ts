import { LogoImage } from './logo-image.entity.js';

export const logoStorageEntities = [LogoImage];
