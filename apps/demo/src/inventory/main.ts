import { createInventory } from './create-inventory';

async function bootstrap(): Promise<void> {
  const app = await createInventory();
  await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
}

void bootstrap();
