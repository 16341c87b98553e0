import { ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { InventoryModule } from './inventory.module';

export async function createInventory(): Promise<NestExpressApplication> {
  const app = await NestFactory.create<NestExpressApplication>(InventoryModule, {
    logger: ['error', 'warn'],
  });
  app.setGlobalPrefix('api');
  app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true }));
  return app;
}
