export const logoStorageEntities = [];
