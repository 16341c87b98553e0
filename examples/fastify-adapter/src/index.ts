export { contextOf } from './context-of';
export { createAdapter } from './create-adapter';
export { mountMcp, type MountOptions } from './mount-mcp';
export { scan } from './scan';
