import { Body, Controller, Get, Param, Patch, Post, Query, UseGuards } from '@nestjs/common';
import { ApiKeyGuard } from './api-key.guard';
import { AdjustStockDto, CreateProductDto, ProductFilterDto } from './products.dto';
import { ProductsService, type Product } from './products.service';

@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  /** List the products and their stock. */
  @Get()
  findAll(@Query() filter: ProductFilterDto): Product[] {
    return this.products.findAll(filter);
  }

  /** Get one product by its stock-keeping unit. */
  @Get(':sku')
  findOne(@Param('sku') sku: string): Product {
    return this.products.findOne(sku);
  }

  /** Add a product. Needs the API key. */
  @Post()
  @UseGuards(ApiKeyGuard)
  create(@Body() product: CreateProductDto): Product {
    return this.products.create(product);
  }

  /** Record a delivery or a sale. Needs the API key. */
  @Patch(':sku/stock')
  @UseGuards(ApiKeyGuard)
  adjustStock(@Param('sku') sku: string, @Body() { change }: AdjustStockDto): Product {
    return this.products.adjustStock(sku, change);
  }
}
