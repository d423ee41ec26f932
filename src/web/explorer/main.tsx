import 'graphiql/style.css';
import '../shared/theme.css';
import './explorer.css';
import './plan.css';
import { mount } from '../shared/mount.js';
import { Explorer } from './explorer.js';

mount(<Explorer />);
