// For MikroORM's own command line. The product passes the connection that it has chosen.
import type { Options } from '@mikro-orm/postgresql';
import { ormOptions } from './src/db/connecting/orm-options.js';
import { builtInFeatures } from './src/features/index.js';

const config: Options = { ...ormOptions(builtInFeatures), clientUrl: process.env.DATABASE_URL };
export default config;
