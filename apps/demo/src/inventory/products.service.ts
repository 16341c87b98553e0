import { ConflictException, Injectable, NotFoundException } from '@nestjs/common';
import type { CreateProductDto, ProductFilterDto } from './products.dto';

export interface Product {
  sku: string;
  name: string;
  stock: number;
}

@Injectable()
export class ProductsService {
  private readonly products: Product[] = [
    { sku: 'COFFEE-1KG', name: 'Coffee beans, 1 kg', stock: 2 },
    { sku: 'MUG-BLUE', name: 'Blue mug', stock: 40 },
  ];

  findAll({ maxStock = Infinity }: ProductFilterDto): Product[] {
    return this.products.filter(({ stock }) => stock <= maxStock);
  }

  findOne(sku: string): Product {
    const product = this.products.find((each) => each.sku === sku);
    if (!product) throw new NotFoundException(`There is no product ${sku}`);
    return product;
  }

  create({ sku, name, stock }: CreateProductDto): Product {
    if (this.products.some((each) => each.sku === sku)) throw new ConflictException(`${sku} exists already`);
    const product = { sku, name, stock: stock ?? 0 };
    this.products.push(product);
    return product;
  }

  adjustStock(sku: string, change: number): Product {
    const product = this.findOne(sku);
    if (product.stock + change < 0) throw new ConflictException(`Only ${product.stock} left of ${sku}`);
    product.stock += change;
    return product;
  }
}
