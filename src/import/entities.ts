export const importEntities = [];
