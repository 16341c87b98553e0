import { Injectable, UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';

export const API_KEY = 'demo-key';

@Injectable()
export class ApiKeyGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    if (context.switchToHttp().getRequest<Request>().headers['x-api-key'] === API_KEY) return true;
    throw new UnauthorizedException('Changing the inventory needs a valid x-api-key header');
  }
}
